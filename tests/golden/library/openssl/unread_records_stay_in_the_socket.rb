require_relative "fixtures/tls"

sent = Queue.new
port = tls_server do |socket|
  socket.setsockopt(:TCP, :NODELAY, true)
  socket.puts "one"
  socket.puts "two"
  sent << true
  socket.gets
end
socket = tls_client(port)
sent.pop

p socket.gets
p socket.to_io.wait_readable(10) == socket.to_io
p socket.gets
