require "open-uri"
require_relative "../net_http/fixtures/server"

body = "line\n" * 50_000
lengths = []
page = URI.open(serve { reply(body) }, content_length_proc: -> { lengths << it })
p page.class
p page.read == body
p lengths
