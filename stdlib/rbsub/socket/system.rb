# What the socket classes share: the names of numbers, and the loops that wait around the system's calls.
module BasicSocket::System
  include Socket::Constants

  NUMBERS = numbers.to_h.transform_keys(&:name).freeze
  SPECIAL_HOSTS = { "" => "0.0.0.0", "<any>" => "0.0.0.0", "<broadcast>" => "255.255.255.255" }.freeze
  OPTION_PREFIXES = { IPPROTO_IP => "IP_", IPPROTO_IPV6 => "IPV6_", IPPROTO_TCP => "TCP_", IPPROTO_UDP => "UDP_" }.freeze

  class << self
    include Socket::Constants

    def integer(value)
      raise TypeError, "no implicit conversion from nil to integer" if value.nil?

      Integer.try_convert(value) or raise TypeError, "no implicit conversion of #{type_name(value)} into Integer"
    end

    def string(value) = String.try_convert(value) || raise(TypeError, "no implicit conversion of #{type_name(value)} into String")

    # The number for an Integer, or for a constant's name with or without one of the prefixes.
    def number(value, prefixes, what)
      name = value.is_a?(Symbol) ? value.name : String.try_convert(value) or return integer(value)

      prefixes.each do |prefix|
        found = NUMBERS[name.start_with?(prefix) ? name : prefix + name] and return found
      end
      raise SocketError, "unknown #{what}: #{name}"
    end

    def name_of(number, prefix) = prefix && NUMBERS.find { |name, value| value == number && name.start_with?(prefix) }&.first

    def family(value) = number(value, %w[AF_ PF_], "socket domain")

    def type(value) = number(value, %w[SOCK_], "socket type")

    def internet?(family) = family == AF_INET || family == AF_INET6

    def level(family, value)
      return SOL_SOCKET if %w[SOCKET SOL_SOCKET].include?(value.is_a?(Symbol) ? value.name : value)

      number(value, internet?(family) ? %w[IPPROTO_ SOL_] : [], "protocol level")
    end

    def level_name(family, level)
      level == SOL_SOCKET ? "SOCKET" : (name_of(level, "IPPROTO_")&.delete_prefix("IPPROTO_") if internet?(family))
    end

    # What the names of a level's options start with. `own` is that of the socket level.
    def prefix(family, level, own) = level == SOL_SOCKET ? own : (OPTION_PREFIXES[level] if internet?(family))

    def option_number(family, level, value, own = "SO_")
      prefix = prefix(family, level, own) or return integer(value)

      number(value, [prefix], level == SOL_SOCKET ? "socket level option name" : "#{prefix.chop} level option name")
    end

    def packed(address) = address.is_a?(Addrinfo) ? address.to_sockaddr : string(address)

    # The entries for a host and a service, each an address, family, type, protocol and canonical name.
    def resolve(host, service, family = 0, type = 0, protocol = 0, flags = 0, timeout: nil)
      host = host.is_a?(Integer) ? [host].pack("N").bytes.join(".") : string(host) unless host.nil?
      service = service.is_a?(Integer) ? service.to_s : string(service) unless service.nil?
      service = nil if service == "" && host
      host = "::" if family == AF_INET6 && SPECIAL_HOSTS[host] == "0.0.0.0"
      found = addresses(SPECIAL_HOSTS.fetch(host, host), service, [family, type, protocol, flags], timeout)
      raise IO::TimeoutError, "user specified timeout for #{host}:#{service}" unless found

      answer(found, "getaddrinfo(3)")
    end

    def name(address, flags) = answer(names(address, flags), "getnameinfo")

    # An internet address as `IPSocket#addr` gives it.
    def describe(address, looks_up)
      family, _, port = parts(address)
      numeric, = name(address, NI_NUMERICHOST | NI_NUMERICSERV)
      found = names(address, NI_NUMERICSERV) if looks_up
      [family == AF_INET ? "AF_INET" : "AF_INET6", port, found.is_a?(Array) ? found.first : numeric.dup, numeric]
    end

    def looks_up?(choice, by_default)
      case choice
      when nil then by_default
      when true, :hostname then true
      when false, :numeric then false
      when Symbol then raise ArgumentError, "invalid reverse_lookup flag: :#{choice}"
      else raise TypeError, "wrong argument type #{choice.class} (expected Symbol)"
      end
    end

    def start(socket, descriptor, owns = true)
      adopt(socket, descriptor, owns).do_not_reverse_lookup = BasicSocket.do_not_reverse_lookup
      socket
    end

    # Calls the block until it gives something, and waits for the socket in between.
    def waiting(socket, wait = :wait_readable)
      until (result = yield)
        socket.to_io.__send__(wait, socket.timeout) or raise IO::TimeoutError, "Blocking operation timed out!"
      end
      result
    end

    def would_block(state, call, exception)
      return state unless exception

      raise state == :wait_readable ? IO::EAGAINWaitReadable : IO::EAGAINWaitWritable, "#{call} would block"
    end

    # Connects and waits. The block describes the address, for an error.
    def establish(socket, address, timeout = nil)
      sleep 0.01 while (error = connect(socket, address)) == Errno::EAGAIN::Errno && parts(address).first == AF_UNIX
      if error == Errno::EINPROGRESS::Errno || error == Errno::EINTR::Errno
        socket.wait_writable(timeout || socket.timeout) or raise IO::TimeoutError, "Connect timed out!"
        error = option(socket, SOL_SOCKET, SO_ERROR).unpack1("i")
      end
      error.zero? ? 0 : raise(SystemCallError.new("connect(2) for #{yield}", error))
    end

    # The result of the block for the first of the choices for which the system does not refuse it.
    def first_usable(choices)
      choices.each_with_index do |choice, index|
        return yield choice
      rescue SystemCallError, IO::TimeoutError
        raise if index == choices.size - 1
      end
    end

    # Runs the block, and closes the socket unless that ends normally.
    def preparing(socket)
      yield socket
      prepared = socket
    ensure
      socket.close unless prepared
    end

    # Returns the sockets, or passes them to a block and then closes them.
    def lend(sockets)
      return sockets unless block_given?

      begin
        yield sockets
      ensure
        [sockets].flatten.each(&:close)
      end
    end

    def now = Process.clock_gettime(Process::CLOCK_MONOTONIC)

    private

    def type_name(value) = value.nil? || value == true || value == false ? value.inspect : value.class

    def answer(found, call)
      return found unless found.is_a?(Integer)

      error = Socket::ResolutionError.new("#{call}: #{describe_failure(found)}")
      error.instance_variable_set(:@error_code, found)
      raise error
    end
  end
end
