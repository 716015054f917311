require_relative "fixtures/server"
require_relative "../openssl/fixtures/tls"

proxy = serve { reply("#{it.line} #{it.headers["Proxy-Authorization"]}") }
p Net::HTTP.start("127.0.0.1", 81, proxy.host, proxy.port, "user", "word") { it.get("/a").body }

tunnel = serve do |request|
  target = TCPSocket.new("127.0.0.1", request.line[/CONNECT 127.0.0.1:(\d+)/, 1])
  request.socket.write("HTTP/1.1 200 OK\r\n\r\n")
  Thread.new { outcome { IO.copy_stream(request.socket, target) } }
  IO.copy_stream(target, request.socket)
  ""
end
p Net::HTTP.start("127.0.0.1", https_server, tunnel.host, tunnel.port, use_ssl: true, ca_file: pem("authority")) { it.get("/").body }
