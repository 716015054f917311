require "socket"

server = TCPServer.new("127.0.0.1", 0)
port = server.addr[1]
p server.accept_nonblock(exception: false)
client = TCPSocket.new("127.0.0.1", port)
p((client.read_nonblock(1) rescue $!.class))
client.timeout = 0.02
p((client.gets rescue $!.class))
client.setsockopt(:TCP, :NODELAY, true)
p client.getsockopt(:TCP, :NODELAY).bool
p((TCPServer.new("127.0.0.1", port) rescue $!.class))
server.close
p((TCPSocket.new("127.0.0.1", port) rescue $!.class))
