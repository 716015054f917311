require "open-uri"
require_relative "../net_http/fixtures/server"

uri = serve do |request|
  case request.line.split[1]
  when "/old" then reply("", "301 Moved", Location: "/new")
  when "/circle" then reply("", "302 Found", Location: "/circle")
  when "/file" then reply("", "302 Found", Location: "file:///etc/hostname")
  when "/new" then reply("é #{request.headers["X-Name"]}", "Content-Type": "text/plain; charset=utf-8")
  else reply("lost", "404 Not Found")
  end
end

URI.open(uri + "old", "X-Name" => "me") { p [it.read, it.base_uri.path, it.status, it.content_type, it.charset] }
p outcome { URI.open(uri + "old", redirect: false) }
p outcome { URI.open(uri + "circle") }
p outcome { URI.open(uri + "file") }
p((URI.open(uri + "other") rescue [$!.message, $!.io.read]))
