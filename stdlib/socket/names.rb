class Socket
  # A network interface and one of its addresses.
  class Ifaddr
    # The name, such as `"lo"`, its number, its `IFF_` flags, and its address and mask as Addrinfo objects.
    attr_reader :name, :ifindex, :flags, :addr, :netmask

    def initialize(name, index, flags, *addresses)
      @name = name
      @ifindex = index
      @flags = flags
      @addr, @netmask, @other = addresses.map { it && Addrinfo.new(it, Addrinfo.new(it).afamily) }
    end

    # The broadcast address, or nil.
    def broadaddr = (@other if flags.anybits?(IFF_BROADCAST))

    # The other end of a point-to-point link, or nil.
    def dstaddr = (@other if flags.anybits?(IFF_POINTOPOINT))

    def inspect
      set = Constants.constants.grep(/\AIFF_/).select { flags.anybits?(Constants.const_get(it)) }.sort_by { Constants.const_get(it) }
      parts = [name, set.map { it.name.delete_prefix("IFF_") }.join(","), addr&.inspect_sockaddr]
      parts << "netmask=#{netmask.inspect_sockaddr}" if netmask
      "#<#{self.class} #{parts.compact.join(" ")}>"
    end
  end

  class << self
    # The name of this machine.
    def gethostname = System.host_name

    # Looks up a host and a service. Each entry has a family's name, a port, a host, an address, a family, a type and
    # a protocol. Addrinfo.getaddrinfo gives objects.
    def getaddrinfo(host, service, family = nil, type = nil, protocol = nil, flags = nil, reverse_lookup = nil)
      looks_up = System.looks_up?(reverse_lookup, !do_not_reverse_lookup)
      entries = System.resolve(host, service, System.family(family || 0), System.type(type || 0), protocol || 0, flags || 0)
      entries.map do |address, *numbers, canonical_name|
        System.describe(address, looks_up).tap { it[2] = canonical_name if canonical_name } + numbers
      end
    end

    # The names of the host and the service of an address, which is packed or is a family, a port and a host.
    def getnameinfo(address, flags = 0)
      flags ||= 0
      return System.name(System.packed(address), flags) if address.is_a?(Addrinfo) || address.respond_to?(:to_str)

      parts = Array.try_convert(address) or raise TypeError, "expecting String or Array"
      raise ArgumentError, "array size should be 3 or 4, #{parts.size} given" if parts.size < 3

      family, port, host, numeric = parts
      type = flags.anybits?(NI_DGRAM) ? SOCK_DGRAM : SOCK_STREAM
      System.name(System.resolve(numeric || host, port, System.family(family || 0), type).dig(0, 0), flags)
    end

    # A host's name, its aliases, its family and its addresses as bytes. Addrinfo.getaddrinfo replaces this.
    def gethostbyname(host)
      warn "Socket.gethostbyname is deprecated; use Addrinfo.getaddrinfo instead.", uplevel: 1 unless $VERBOSE.nil?
      host_entry(host) { System.parts(it)[1] }
    end

    # The same, for the bytes of an address. Addrinfo#getnameinfo replaces this.
    def gethostbyaddr(bytes, family = nil)
      warn "Socket.gethostbyaddr is deprecated; use Addrinfo#getnameinfo instead.", uplevel: 1 unless $VERBOSE.nil?
      actual = { 4 => AF_INET, 16 => AF_INET6 }[bytes.bytesize]
      raise SocketError, "host not found" unless actual && actual == System.family(family || actual)

      numeric = actual == AF_INET ? bytes.bytes.join(".") : bytes.unpack("H4" * 8).join(":")
      [System.name(sockaddr_in(0, numeric), NI_NAMEREQD).first, [], actual, bytes.b]
    end

    # The port of a service, such as `"http"`.
    def getservbyname(service, protocol = "tcp")
      protocol ||= "tcp"
      System.service_port(service, protocol) || Integer(service, exception: false) or
        raise SocketError, "no such service #{service}/#{protocol}"
    end

    # The name of the service on a port.
    def getservbyport(port, protocol = "tcp")
      protocol ||= "tcp"
      System.service_name(port, protocol) or raise SocketError, "no such service for port #{port}/#{protocol}"
    end

    # Packs a port and a host into an address.
    def sockaddr_in(port, host) = System.resolve(host, port || (0 unless host)).dig(0, 0)
    alias pack_sockaddr_in sockaddr_in

    # The port and the host of a packed address.
    def unpack_sockaddr_in(address)
      address = System.packed(address)
      family, host, port = System.parts(address)
      raise ArgumentError, "not an AF_INET/AF_INET6 sockaddr" unless System.internet?(family) && host

      [port, System.describe(address, false).last]
    end

    # Packs the path of a Unix socket into an address.
    def sockaddr_un(path) = System.path_address(path)
    alias pack_sockaddr_un sockaddr_un

    # The path in a packed address.
    def unpack_sockaddr_un(address)
      family, path = System.parts(System.packed(address))
      family == AF_UNIX ? path : raise(ArgumentError, "not an AF_UNIX sockaddr")
    end

    # The network interfaces, as Ifaddr objects.
    def getifaddrs = System.interfaces.map { Ifaddr.new(*it) }

    # This machine's internet addresses, as Addrinfo objects.
    def ip_address_list = getifaddrs.select { it.flags.anybits?(IFF_UP) && it.addr&.ip? }.map(&:addr)

    private

    def host_entry(host)
      entries = System.resolve(host, nil, 0, SOCK_STREAM, 0, AI_CANONNAME)
      _, family, _, _, name = entries.first
      [name || host, [], family, *entries.select { it[1] == family }.map { yield it.first }]
    end
  end
end
