# What TCP and UDP sockets share.
class IPSocket < BasicSocket
  # The first address of a host, as text.
  def self.getaddress(host) = System.describe(System.resolve(host, nil).dig(0, 0), false).last

  # The socket's own family, port, host and address. The host is looked up only if `reverse_lookup` asks for that.
  def addr(reverse_lookup = nil) = describe(getsockname, reverse_lookup)

  # The same for the other end.
  def peeraddr(reverse_lookup = nil) = describe(getpeername, reverse_lookup)

  # Receives up to `limit` bytes, and returns them with their sender, in the form of `addr`.
  def recvfrom(limit, flags = 0, buffer = nil)
    receive(limit, flags, buffer)&.then { |data, sender| [data, describe(sender)] }
  end

  def inspect
    return super if closed?

    family, port, _, address = addr(false)
    "#{super.chop}, #{family}, #{address}, #{port}>"
  end

  private

  def describe(address, reverse_lookup = nil)
    looks_up = System.looks_up?(reverse_lookup, !do_not_reverse_lookup)
    System.describe(address, looks_up) unless address.empty?
  end
end

# A TCP connection.
#
#   server = TCPServer.new("127.0.0.1", 0)
#   TCPSocket.open("127.0.0.1", server.addr[1]) { it.puts "hello" }
#   server.accept.gets  # => "hello\n"
class TCPSocket < IPSocket
  class << self
    # A host's name, its aliases, its family and its addresses. Addrinfo.getaddrinfo replaces this.
    def gethostbyname(host)
      warn "TCPSocket.gethostbyname is deprecated; use Addrinfo.getaddrinfo instead.", uplevel: 1 unless $VERBOSE.nil?
      Socket.__send__(:host_entry, host) { System.describe(it, false).last }
    end

    private

    def connected_descriptor(host, port, local_host, local_port, resolv_timeout: nil, connect_timeout: nil, open_timeout: nil,
                             fast_fallback: nil)
      if open_timeout && (connect_timeout || resolv_timeout)
        raise ArgumentError, "Cannot specify open_timeout along with connect_timeout or resolv_timeout"
      end

      deadline = open_timeout && System.now + open_timeout
      locals = System.resolve(local_host, local_port, 0, Socket::SOCK_STREAM) if local_host || local_port
      remotes = System.resolve(host, port, 0, Socket::SOCK_STREAM, timeout: resolv_timeout || open_timeout)
      socket = System.first_usable(remotes) do |address, family, type, protocol|
        System.preparing(System.start(Socket.allocate, System.open(family, type, protocol))) do |attempt|
          local, = locals.find { it[1] == family } || locals.first if locals
          System.bind(attempt, local, "bind(2) for #{local_host.inspect} port #{local_port}") if local
          timeout = deadline ? [deadline - System.now, 0].max : connect_timeout
          System.establish(attempt, address, timeout) { "#{host.inspect} port #{port}" }
        end
      end
      socket.autoclose = false
      socket.fileno
    end
  end

  # Connects to the first of the host's addresses that answers. The keywords `connect_timeout`, `resolv_timeout` and
  # `open_timeout`, which covers both, raise IO::TimeoutError.
  def initialize(host, port, local_host = nil, local_port = nil, **timeouts)
    System.start(self, TCPSocket.__send__(:connected_descriptor, host, port, local_host, local_port, **timeouts))
  end
end

# A socket that listens for TCP connections.
class TCPServer < TCPSocket
  # Listens on a port. With port 0 the system chooses one, which `addr` tells.
  def initialize(host = nil, port)
    port = 0 if port.nil? || port == ""
    System.first_usable(System.resolve(host, port, 0, Socket::SOCK_STREAM, 0, Socket::AI_PASSIVE)) do |address, *numbers, _|
      System.preparing(System.start(self, System.open(*numbers))) do
        setsockopt(Socket::SOL_SOCKET, Socket::SO_REUSEADDR, 1)
        System.bind(self, address, "bind(2) for #{host.inspect} port #{port}")
        listen(Socket::SOMAXCONN)
      end
    end
  end

  # Sets how many connections may be waiting.
  def listen(backlog) = System.listen(self, backlog)

  # Waits for a connection, and returns its TCPSocket.
  def accept = System.start(TCPSocket.allocate, next_connection.first)

  # Does what `accept` does, but raises IO::WaitReadable in place of waiting.
  def accept_nonblock(exception: true) = connection_now(exception) { |descriptor, _| System.start(TCPSocket.allocate, descriptor) }

  # Waits for a connection, and returns its descriptor.
  def sysaccept = next_connection.first
end

# A socket for UDP messages.
#
#   receiver = UDPSocket.new.tap { it.bind("127.0.0.1", 0) }
#   UDPSocket.new.send("hello", 0, "127.0.0.1", receiver.addr[1])
#   receiver.recv(100)  # => "hello"
class UDPSocket < IPSocket
  def initialize(family = Socket::AF_INET)
    System.start(self, System.open(System.family(family), Socket::SOCK_DGRAM, 0))
  end

  # Gives the socket its own address.
  def bind(host, port) = at_first(host, port) { System.bind(self, it, "bind(2) for #{host.inspect} port #{port}") }

  # Sets where messages go when `send` does not say.
  def connect(host, port) = at_first(host, port) { |address| System.establish(self, address) { "#{host.inspect} port #{port}" } }

  # Sends a message, to a host and a port or to a packed address if there is one.
  def send(message, flags = 0, *destination)
    return super unless destination in [host, port]

    at_first(host, port) do |address|
      System.waiting(self, :wait_writable) do
        System.transmit(self, message, flags, address, nil, "sendto(2) for #{host.inspect} port #{port}")
      end
    end
  end

  # Does what `recvfrom` does, but raises IO::WaitReadable in place of waiting.
  def recvfrom_nonblock(limit, flags = 0, buffer = nil, exception: true)
    receive_now(limit, flags, buffer, exception) { |data, sender| [data, describe(sender)] }
  end

  private

  def at_first(host, port, &) = System.first_usable(System.resolve(host, port, own_family, Socket::SOCK_DGRAM).map(&:first), &)
end
