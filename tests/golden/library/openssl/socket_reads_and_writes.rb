require_relative "fixtures/tls"

port = tls_server do |socket|
  socket.puts socket.gets.upcase, "two"
  socket.write socket.read(5_000_000).reverse
end
socket = tls_client(port)

p socket.peer_cert.subject.to_s
p socket.verify_result
p socket.post_connection_check("localhost")
p socket.read_nonblock(10, exception: false)
socket << "one" << "\n"
p socket.gets
p socket.readline
data = Random.new(1).bytes(5_000_000)
p socket.write(data)
p socket.read == data.reverse
p socket.eof?
socket.close
p socket.closed?
