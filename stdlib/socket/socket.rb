class Socket
  class << self
    # Accepted and ignored: the addresses of a host are tried one after another.
    attr_accessor :tcp_fast_fallback

    # Two sockets that are connected to each other.
    def pair(family = :UNIX, type = :STREAM, protocol = 0, &)
      System.lend(System.pair(System.family(family), System.type(type), protocol || 0).map { System.start(allocate, it) }, &)
    end
    alias socketpair pair

    # Connects to a host by TCP. With a block, passes the socket to that and then closes it.
    def tcp(host, port, local_host = nil, local_port = nil, **timeouts, &)
      System.lend(System.start(allocate, TCPSocket.__send__(:connected_descriptor, host, port, local_host, local_port, **timeouts)), &)
    end

    # Connects to a Unix socket. With a block, passes the socket to that and then closes it.
    def unix(path, &) = Addrinfo.unix(path).connect(&)
  end

  self.tcp_fast_fallback = true

  # The family is `:INET`, `:INET6` or `:UNIX`, and the type `:STREAM` or `:DGRAM`.
  def initialize(family, type = :STREAM, protocol = 0)
    System.start(self, System.open(System.family(family), System.type(type || :STREAM), protocol || 0))
  end

  # Gives the socket its own address, which is an Addrinfo or is packed.
  def bind(address) = System.bind(self, System.packed(address), "bind(2) for #{describe(address)}")

  # Lets the socket take connections, of which `backlog` may be waiting.
  def listen(backlog) = System.listen(self, backlog)

  # Connects to an address.
  def connect(address) = System.establish(self, System.packed(address)) { describe(address) }

  # Starts to connect, and raises IO::WaitWritable in place of waiting.
  def connect_nonblock(address, exception: true)
    case error = System.connect(self, System.packed(address))
    when 0, (Errno::EISCONN::Errno unless exception) then 0
    when Errno::EINPROGRESS::Errno
      exception ? raise(IO::EINPROGRESSWaitWritable, "connect(2) would block") : :wait_writable
    else raise SystemCallError.new("connect(2) for #{describe(address)}", error)
    end
  end

  # Waits for a connection, and returns a socket and the Addrinfo of its other end.
  def accept = accepted(*next_connection)

  # Does what `accept` does, but raises IO::WaitReadable in place of waiting.
  def accept_nonblock(exception: true) = connection_now(exception) { |descriptor, peer| accepted(descriptor, peer) }

  # Does what `accept` does, but gives a descriptor in place of a socket.
  def sysaccept = next_connection.then { |descriptor, peer| [descriptor, address_info(peer)] }

  # Receives up to `limit` bytes, and returns them with the Addrinfo of their sender.
  def recvfrom(limit, flags = 0, buffer = nil)
    receive(limit, flags, buffer)&.then { |data, sender| [data, address_info(sender)] }
  end

  # Does what `recvfrom` does, but raises IO::WaitReadable in place of waiting.
  def recvfrom_nonblock(limit, flags = 0, buffer = nil, exception: true)
    receive_now(limit, flags, buffer, exception) { |data, sender| [data, address_info(sender)] }
  end

  # Keeps an IPv6 socket from handling IPv4 too.
  def ipv6only! = setsockopt(:IPV6, :V6ONLY, 1)

  private

  def accepted(descriptor, peer) = [System.start(Socket.allocate, descriptor), address_info(peer)]

  def describe(address) = Addrinfo.new(System.packed(address)).inspect_sockaddr
end
