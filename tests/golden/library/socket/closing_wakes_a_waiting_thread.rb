require "socket"

server = TCPServer.new("127.0.0.1", 0)
waiter = Thread.new { server.accept rescue $!.class }
Thread.pass until waiter.stop?
server.close
p waiter.value
