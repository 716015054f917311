require "socket"

address = Addrinfo.tcp("127.0.0.1", 80)
p address
p [address.ipv4_loopback?, address.ip_unpack]
p Socket.unpack_sockaddr_in(address.to_sockaddr)
p Marshal.load(Marshal.dump(address))
p Addrinfo.udp("::1", 53)
p Addrinfo.unix("/a/b")
p Addrinfo.new(["AF_INET", 7, nil, "127.0.0.1"], nil, :RAW).ip_port
p((Addrinfo.getaddrinfo("no address", 80, nil, nil, nil, Socket::AI_NUMERICHOST) rescue $!.class))
