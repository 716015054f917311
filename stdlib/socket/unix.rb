# A connection between two processes on one machine.
#
#   left, right = UNIXSocket.pair
#   left.puts "hello"
#   right.gets  # => "hello\n"
class UNIXSocket < BasicSocket
  class << self
    # Two sockets that are connected to each other.
    def pair(type = :STREAM, protocol = 0, &)
      System.lend(System.pair(Socket::AF_UNIX, System.type(type), protocol).map { System.start(allocate, it) }, &)
    end
    alias socketpair pair
  end

  # Connects to the socket at a path.
  def initialize(path)
    open_for(path) { |address, name| System.establish(self, address) { name } }
  end

  # The socket's own path, which is empty if it has none.
  def path = addr.last

  # `"AF_UNIX"` and the socket's own path.
  def addr = describe(getsockname)

  # `"AF_UNIX"` and the path of the other end.
  def peeraddr = describe(getpeername)

  # Receives up to `limit` bytes, and returns them with their sender, in the form of `addr`.
  def recvfrom(limit, flags = 0, buffer = nil)
    receive(limit, flags, buffer)&.then { |data, sender| [data, describe(sender)] }
  end

  # Passes an IO or a descriptor to the other end.
  def send_io(io)
    descriptor = io.is_a?(Integer) ? io : IO.try_convert(io)&.fileno or raise TypeError, "neither IO nor file descriptor"
    sendmsg("\0", 0, nil, Socket::AncillaryData.int(:UNIX, :SOCKET, :RIGHTS, descriptor))
    nil
  end

  # Receives what `send_io` passed, as an object of the class, or as a descriptor if that is nil or Integer.
  def recv_io(kind = IO, mode = nil)
    *, controls = System.waiting(self) { System.receive(self, 1, 0, 64, "recvmsg(2)") }
    _, _, data = controls.find { |level, type, _| level == Socket::SOL_SOCKET && type == Socket::SCM_RIGHTS }
    descriptor = data&.unpack1("i") or raise SocketError, "file descriptor was not passed"
    IO.for_fd(descriptor, autoclose: false).close_on_exec = true
    kind.nil? || kind == Integer ? descriptor : kind.for_fd(descriptor, *mode)
  end

  private

  def open_for(path)
    path = path.is_a?(String) && path.start_with?("\0") ? path : File.path(path)
    address = System.path_address(path)
    System.preparing(System.start(self, System.open(Socket::AF_UNIX, Socket::SOCK_STREAM, 0))) { yield address, path }
  end

  def describe(address) = ["AF_UNIX", System.parts(address)[1] || "".b]
end

# A socket that listens at a path.
class UNIXServer < UNIXSocket
  # Makes the socket's file, which must not exist, and listens.
  def initialize(path)
    open_for(path) do |address, name|
      System.bind(self, address, "bind(2) for #{name}")
      listen(Socket::SOMAXCONN)
    end
  end

  # Sets how many connections may be waiting.
  def listen(backlog) = System.listen(self, backlog)

  # Waits for a connection, and returns its UNIXSocket.
  def accept = System.start(UNIXSocket.allocate, next_connection.first)

  # Does what `accept` does, but raises IO::WaitReadable in place of waiting.
  def accept_nonblock(exception: true) = connection_now(exception) { |descriptor, _| System.start(UNIXSocket.allocate, descriptor) }

  # Waits for a connection, and returns its descriptor.
  def sysaccept = next_connection.first
end
