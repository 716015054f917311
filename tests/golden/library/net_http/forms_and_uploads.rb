require "stringio"
require_relative "fixtures/server"

uri = serve { reply("#{it.headers["Content-Type"]}|#{it.body}") }
send_request = ->(request) { Net::HTTP.start(uri.host, uri.port) { it.request(request).body } }

p Net::HTTP.post_form(uri, "q" => "a b&c", "n" => [1, 2]).body

upload = Net::HTTP::Post.new(uri)
upload.set_form([%w[title hi], ["file", StringIO.new("data"), { filename: "a.txt" }]], "multipart/form-data", boundary: "B")
p send_request.call(upload)

stream = Net::HTTP::Put.new(uri, "Transfer-Encoding" => "chunked", "Content-Type" => "text/plain")
stream.body_stream = StringIO.new("streamed")
p send_request.call(stream)
