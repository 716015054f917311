class Socket
  # Where a message to `udp_server_loop` came from.
  class UDPSource
    # The two ends, as Addrinfo objects.
    attr_reader :remote_address, :local_address

    def initialize(remote_address, local_address, &reply)
      @remote_address = remote_address
      @local_address = local_address
      @reply = reply
    end

    # Sends a message back.
    def reply(message) = @reply.call(message)

    def inspect = "#<#{self.class}: #{remote_address.inspect_sockaddr} to #{local_address.inspect_sockaddr}>"
  end

  class << self
    # A listening socket for each address of the host, all on one port. With a block, passes them to that and then
    # closes them.
    def tcp_server_sockets(host = nil, port, &) = System.lend(on_one_port(host, port, :STREAM, &:listen), &)

    # The same for UDP.
    def udp_server_sockets(host = nil, port, &) = System.lend(on_one_port(host, port, :DGRAM, &:bind), &)

    # A listening Unix socket, in place of any old one at the path. With a block, passes it to that and then removes it.
    def unix_server_socket(path, &)
      is_file = !path.start_with?("\0") && !path.empty?
      File.unlink(path) if is_file && File.socket?(path) && File.owned?(path)
      socket = Addrinfo.unix(path).listen
      System.lend(socket, &)
    ensure
      File.unlink(path) if socket && is_file && block_given?
    end

    # Passes each connection to any of the sockets, and its Addrinfo, to the block. The block must close it.
    def accept_loop(*sockets)
      sockets = sockets.flatten(1)
      raise ArgumentError, "no sockets" if sockets.empty?

      loop do
        IO.select(sockets).first.each do |socket|
          connection, address = socket.accept_nonblock(exception: false)
          yield connection, address unless connection == :wait_readable
        end
      end
    end

    # Listens on a port, and runs `accept_loop`.
    def tcp_server_loop(host = nil, port, &block) = tcp_server_sockets(host, port) { accept_loop(it, &block) }

    # Listens at a path, and runs `accept_loop`.
    def unix_server_loop(path, &block) = unix_server_socket(path) { accept_loop(it, &block) }

    # Passes each message that comes to a port, and its UDPSource, to the block.
    def udp_server_loop(host = nil, port, &block) = udp_server_sockets(host, port) { udp_server_loop_on(it, &block) }

    # Passes each message that comes to any of the sockets, and its UDPSource, to the block.
    def udp_server_loop_on(sockets, &block) = loop { udp_server_recv(IO.select(sockets).first, &block) }

    # Passes one message from each socket that has one, and its UDPSource, to the block.
    def udp_server_recv(sockets)
      sockets.each do |socket|
        message, sender = socket.recvmsg_nonblock(exception: false)
        next if message == :wait_readable

        yield message, UDPSource.new(sender, socket.local_address) { socket.sendmsg(it, 0, sender) }
      end
    end

    private

    def on_one_port(host, port, type)
      addresses = Addrinfo.getaddrinfo(host, port, nil, type, nil, AI_PASSIVE).uniq(&:to_sockaddr)
      sockets = []
      addresses.each do |address|
        address = address.family_addrinfo(address.ip_address, sockets.first.local_address.ip_port) if sockets.any?
        sockets << yield(address)
      rescue Errno::EAFNOSUPPORT, Errno::EADDRNOTAVAIL
        raise if sockets.empty? && address.equal?(addresses.last)
      end
      sockets
    rescue StandardError
      sockets&.each(&:close)
      raise
    end
  end
end
