require_relative "../../../tests/golden/library/openssl/fixtures/tls"

BODIES = { "/small" => "x" * 1000, "/large" => "x" * 10_000_000 }.freeze

port = tls_server do |socket|
  socket.setsockopt(:TCP, :NODELAY, true)
  while (request = socket.gets("\r\n\r\n"))
    body = BODIES.fetch(request.split[1])
    socket.write("HTTP/1.1 200 OK\r\nContent-Length: #{body.bytesize}\r\n\r\n#{body}")
  end
end
puts port
$stdout.flush
sleep
