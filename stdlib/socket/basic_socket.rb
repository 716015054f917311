class BasicSocket
  # Only the subclasses can be made. Ruby would warn about this line, so warnings are off for it.
  verbose = $VERBOSE
  $VERBOSE = nil
  undef_method :initialize
  $VERBOSE = verbose

  @@do_not_reverse_lookup = true

  # Whether new sockets give numbers in place of host names. It starts as true.
  def self.do_not_reverse_lookup = @@do_not_reverse_lookup

  def self.do_not_reverse_lookup=(flag)
    @@do_not_reverse_lookup = flag ? true : false
  end

  # Makes a socket object for a descriptor that is already open.
  def self.for_fd(descriptor) = System.start(allocate, descriptor, false)

  # Whether this socket gives numbers in place of host names.
  def do_not_reverse_lookup = !@looks_up

  def do_not_reverse_lookup=(flag)
    @looks_up = !flag
  end

  # Ends reading, writing or both: `:RD`, `:WR` or `:RDWR`.
  def shutdown(how = Socket::SHUT_RDWR)
    how = System.number(how, %w[SHUT_], "how argument")
    unless [Socket::SHUT_RD, Socket::SHUT_WR, Socket::SHUT_RDWR].include?(how)
      raise ArgumentError, "'how' should be either :SHUT_RD, :SHUT_WR, :SHUT_RDWR"
    end

    System.shutdown(self, how)
  end

  # Ends reading. The socket is closed once writing has ended too.
  def close_read = (close unless System.close_half(self, Socket::SHUT_RD))

  # Ends writing, so that the other end reads to its end. The socket is closed once reading has ended too.
  def close_write = (close unless System.close_half(self, Socket::SHUT_WR))

  # Returns an option as a Socket::Option.
  #
  #   socket.getsockopt(:SOCKET, :KEEPALIVE).bool  # => false
  def getsockopt(level, name)
    level, name = option_numbers(level, name)
    Socket::Option.new(own_family, level, name, System.option(self, level, name))
  end

  # Sets an option from a Socket::Option, or from a level, a name and an Integer, a String, true or false.
  def setsockopt(*arguments)
    case arguments
    in [Socket::Option => option] then System.set_option(self, option.level, option.optname, option.data)
    in [_] then raise TypeError, "wrong number of arguments (given 1, expected 3)"
    in [level, name, value]
      value = value ? 1 : 0 if value == true || value == false
      System.set_option(self, *option_numbers(level, name), value.is_a?(Integer) ? [value].pack("i") : value)
    else raise ArgumentError, "wrong number of arguments (given #{arguments.size}, expected 3)"
    end
  end

  # The socket's own address, as an Addrinfo.
  def local_address = address_info(getsockname)

  # The address of the other end, as an Addrinfo.
  def remote_address = address_info(getpeername)

  # An address at which this machine can reach the socket.
  def connect_address
    address = local_address
    raise SocketError, "unbound IP socket" if address.ip? && address.ip_port.zero?
    raise SocketError, "unbound Unix socket" if address.unix? && address.unix_path.empty?

    loopback = address.ip? && { "0.0.0.0" => "127.0.0.1", "::" => "::1" }[address.ip_address]
    loopback ? Addrinfo.new(Socket.sockaddr_in(address.ip_port, loopback), address.pfamily, address.socktype) : address
  end

  # Sends a message, to a packed address if there is one, and returns the number of bytes sent.
  def send(message, flags = 0, address = nil)
    address &&= System.packed(address)
    System.waiting(self, :wait_writable) { System.transmit(self, message, flags, address, nil, address && "sendto(2)") }
  end

  # Receives up to `limit` bytes, or nil at the end of a stream.
  def recv(limit, flags = 0, buffer = nil) = receive(limit, flags, buffer)&.first

  # Does what `recv` does, but raises IO::WaitReadable in place of waiting.
  def recv_nonblock(limit, flags = 0, buffer = nil, exception: true)
    receive_now(limit, flags, buffer, exception) { |data, _| data }
  end

  # Sends a message with ancillary data.
  def sendmsg(message, flags = 0, address = nil, *controls)
    System.waiting(self, :wait_writable) { transmit(message, flags, address, controls) }
  end

  # Does what `sendmsg` does, but raises IO::WaitWritable in place of waiting.
  def sendmsg_nonblock(message, flags = 0, address = nil, *controls, exception: true)
    transmit(message, flags, address, controls) || System.would_block(:wait_writable, "sendmsg(2)", exception)
  end

  # Receives a message, and returns its data, its sender, its flags and any ancillary data. Descriptors that come with
  # it are closed unless `scm_rights` is true.
  def recvmsg(limit = nil, flags = 0, control_limit = nil, scm_rights: false)
    message_parts(System.waiting(self) { next_message(limit, flags, control_limit) }, limit, scm_rights)
  end

  # Does what `recvmsg` does, but raises IO::WaitReadable in place of waiting.
  def recvmsg_nonblock(limit = nil, flags = 0, control_limit = nil, scm_rights: false, exception: true)
    message = next_message(limit, flags, control_limit)
    message ? message_parts(message, limit, scm_rights) : System.would_block(:wait_readable, "recvmsg(2)", exception)
  end

  private

  def own_family = System.parts(getsockname).first

  def own_type = System.option(self, Socket::SOL_SOCKET, Socket::SO_TYPE).unpack1("i")

  def address_info(address)
    family = System.parts(address).first
    Addrinfo.new(address, family == Socket::AF_UNSPEC ? 0 : family, own_type)
  end

  def option_numbers(level, name)
    return [level, name] if level.is_a?(Integer) && name.is_a?(Integer)

    level = System.level(own_family, level)
    [level, System.option_number(own_family, level, name)]
  end

  def ended?(data, limit) = data.empty? && limit != 0 && own_type != Socket::SOCK_DGRAM

  def delivered(data, buffer) = buffer ? buffer.replace(data.force_encoding(buffer.encoding)) : data

  # The data and the sender's address, or nil at the end of a stream.
  def receive(limit, flags, buffer)
    flags = System.integer(flags || 0)
    data, sender = System.waiting(self) { System.receive(self, limit, flags, 0, "recvfrom(2)") || refuse_to_wait(flags) }
    if flags & (Socket::MSG_WAITALL | Socket::MSG_PEEK) == Socket::MSG_WAITALL && own_type == Socket::SOCK_STREAM
      while data.bytesize < limit && (more = receive(limit - data.bytesize, flags ^ Socket::MSG_WAITALL, nil))
        data << more.first
      end
    end
    data = delivered(data, buffer)
    [data, sender] unless ended?(data, limit)
  end

  def refuse_to_wait(flags) = (raise Errno::EAGAIN, "recvfrom(2)" if flags.anybits?(Socket::MSG_DONTWAIT))

  def receive_now(limit, flags, buffer, exception)
    data, sender = System.receive(self, limit, flags || 0, 0, "recvfrom(2)")
    return System.would_block(:wait_readable, "recvfrom(2)", exception) unless data

    yield delivered(data, buffer), sender unless ended?(data, limit)
  end

  def transmit(message, flags, address, controls)
    controls = controls.map do |control|
      control = Socket::AncillaryData.new(own_family, *control) if control.is_a?(Array)
      [control.level, control.type, control.data]
    end
    System.transmit(self, message, flags || 0, address && System.packed(address), controls, "sendmsg(2)")
  end

  def next_message(limit, flags, control_limit)
    System.receive(self, limit || System.option(self, Socket::SOL_SOCKET, Socket::SO_RCVBUF).unpack1("i").clamp(65_536..),
                   flags || 0, control_limit || 4096, "recvmsg(2)")
  end

  def message_parts((data, sender, flags, controls), limit, keeps_rights)
    controls = controls.map { Socket::AncillaryData.__send__(:received, own_family, *it, keeps_rights) }
    [data, address_info(sender), flags, *controls] unless controls.empty? && ended?(data, limit)
  end

  def next_connection = System.waiting(self) { System.accept(self) }

  def connection_now(exception)
    connection = System.accept(self)
    connection ? yield(*connection) : System.would_block(:wait_readable, "accept(2)", exception)
  end
end
