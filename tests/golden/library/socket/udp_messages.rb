require "socket"

receiver = UDPSocket.new
receiver.bind("127.0.0.1", 0)
p receiver.recvfrom_nonblock(10, exception: false)
sender = UDPSocket.new
%w[one two].each { sender.send(it, 0, "127.0.0.1", receiver.addr[1]) }
message, (family, _port, _name, address) = receiver.recvfrom(10)
p [message, family, address]
p receiver.recv(2)
