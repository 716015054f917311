# The address of a socket, with the family, type and protocol that go with it.
#
#   Addrinfo.tcp("127.0.0.1", 80)  # => #<Addrinfo: 127.0.0.1:80 TCP>
class Addrinfo
  System = BasicSocket::System
  private_constant :System

  class << self
    # Looks up a host and a service, and returns all their addresses.
    def getaddrinfo(host, service, family = nil, type = nil, protocol = nil, flags = nil, timeout: nil)
      hints = [System.family(family || 0), System.type(type || 0), protocol || 0, flags || 0]
      System.resolve(host, service, *hints, timeout:).map { allocate.__send__(:fill, *it).__send__(:note_names, host, service) }
    end

    # Passes each address that `getaddrinfo` finds to the block.
    def foreach(*, **, &) = getaddrinfo(*, **).each(&)

    # The first address of a host, without a port.
    def ip(host) = getaddrinfo(host, nil).first.tap { it.__send__(:fill, it.to_sockaddr, it.pfamily, 0, 0) }

    # The first TCP address of a host and a port.
    def tcp(host, port) = getaddrinfo(host, port, nil, :STREAM, Socket::IPPROTO_TCP).first

    # The first UDP address of a host and a port.
    def udp(host, port) = getaddrinfo(host, port, nil, :DGRAM, Socket::IPPROTO_UDP).first

    # The address of a Unix socket.
    def unix(path, type = nil) = new(Socket.sockaddr_un(path), Socket::PF_UNIX, type || :STREAM)
  end

  # The protocol family, the socket type, the protocol, and the host's canonical name if that was asked for.
  attr_reader :pfamily, :socktype, :protocol, :canonname

  # The address is packed, or is an array as `IPSocket#addr` and `UNIXSocket#addr` give.
  def initialize(address, family = nil, type = nil, protocol = nil)
    numbers = [System.family(family || 0), System.type(type || 0), System.integer(protocol || 0)]
    address.is_a?(Array) ? fill_from_array(address, *numbers) : fill(System.string(address).b, *numbers)
  end

  # The family of the address itself.
  def afamily = @afamily

  # The packed address.
  def to_sockaddr = @address.dup
  alias to_s to_sockaddr

  # Whether this is an IPv4 or IPv6 address.
  def ip? = ipv4? || ipv6?

  # Whether this is an IPv4 address.
  def ipv4? = afamily == Socket::AF_INET

  # Whether this is an IPv6 address.
  def ipv6? = afamily == Socket::AF_INET6

  # Whether this is the address of a Unix socket.
  def unix? = afamily == Socket::AF_UNIX

  # The host, as a numeric address.
  def ip_address = ip_unpack.first

  # The port.
  def ip_port = ip? && @port || raise(SocketError, "need IPv4 or IPv6 address")

  # The host and the port.
  def ip_unpack = ip_port.then { [getnameinfo(Socket::NI_NUMERICHOST | Socket::NI_NUMERICSERV).first, it] }

  # The path of a Unix socket.
  def unix_path = unix? ? @place.dup : raise(SocketError, "need AF_UNIX address")

  # The names of the host and the service.
  def getnameinfo(flags = nil) = System.name(@address, (flags || 0) | (socktype == Socket::SOCK_DGRAM ? Socket::NI_DGRAM : 0))

  # Whether the address is in 10.0.0.0/8, 172.16.0.0/12 or 192.168.0.0/16.
  def ipv4_private? = ipv4? && (starts?(10, 8) || starts?(0xAC1, 12) || starts?(0xC0A8, 16))

  # Whether the address is in 127.0.0.0/8.
  def ipv4_loopback? = ipv4? && starts?(127, 8)

  # Whether the address is in 224.0.0.0/4.
  def ipv4_multicast? = ipv4? && starts?(0xE, 4)

  # Whether the address is `::`.
  def ipv6_unspecified? = ipv6? && starts?(0, 128)

  # Whether the address is `::1`.
  def ipv6_loopback? = ipv6? && starts?(1, 128)

  # Whether the address is in ff00::/8.
  def ipv6_multicast? = ipv6? && starts?(0xFF, 8)

  # Whether the address is in fe80::/10.
  def ipv6_linklocal? = ipv6? && starts?(0xFE80 >> 6, 10)

  # Whether the address is in fec0::/10.
  def ipv6_sitelocal? = ipv6? && starts?(0xFEC0 >> 6, 10)

  # Whether the address is in fc00::/7.
  def ipv6_unique_local? = ipv6? && starts?(0xFC >> 1, 7)

  # Whether the address is an IPv4 one in the form `::ffff:a.b.c.d`.
  def ipv6_v4mapped? = ipv6? && starts?(0xFFFF, 96)

  # Whether the address is an IPv4 one in the form `::a.b.c.d`.
  def ipv6_v4compat? = ipv6? && starts?(0, 96) && !starts?(0, 127)

  { nodelocal: 1, linklocal: 2, sitelocal: 5, orglocal: 8, global: 14 }.each do |name, scope|
    define_method(:"ipv6_mc_#{name}?") { ipv6_multicast? && @place.getbyte(1) & 15 == scope }
  end

  # The IPv4 address inside an IPv6 one, or nil.
  def ipv6_to_ipv4
    Addrinfo.new(Socket.sockaddr_in(0, @place.bytes.last(4).join(".")), :INET, socktype, protocol) if ipv6_v4mapped? || ipv6_v4compat?
  end

  # Another address of the same family and type, from a host and a port or from a path.
  def family_addrinfo(*place)
    raise ArgumentError, "no address specified" if place.empty?
    return same_kind(*place) if place.first.is_a?(Addrinfo)
    raise ArgumentError, "IP address needs host and port but #{place.size} arguments given" if ip? && place.size != 2
    raise ArgumentError, "UNIX socket needs single path argument but #{place.size} arguments given" if unix? && place.size != 1

    unix? ? Addrinfo.unix(*place, socktype) : Addrinfo.getaddrinfo(*place, pfamily, socktype, protocol).first
  end

  # A Socket that is connected to this address. With a block, passes it to that and then closes it.
  def connect(timeout: nil, &) = System.lend(connected(nil, timeout), &)

  # The same, from a local address.
  def connect_from(*place, timeout: nil, &) = System.lend(connected(family_addrinfo(*place), timeout), &)

  # The same, from this address to another.
  def connect_to(*place, timeout: nil, &) = System.lend(family_addrinfo(*place).connected(self, timeout), &)

  # A Socket that has this address. With a block, passes it to that and then closes it.
  def bind(&) = System.lend(bound { nil }, &)

  # A Socket that listens at this address. With a block, passes it to that and then closes it.
  def listen(backlog = Socket::SOMAXCONN, &) = System.lend(bound { it.listen(backlog) }, &)

  # The host and the port, or the path.
  def inspect_sockaddr
    return "empty-sockaddr" if @address.empty?
    return inspect_path if unix?
    return afamily.zero? ? "UNSPEC" : "#{System.name_of(afamily, "AF_")&.delete_prefix("AF_")} address format unknown" unless ip? && @port
    return ip_address if @port.zero?

    ipv6? ? "[#{ip_address}]:#{@port}" : "#{ip_address}:#{@port}"
  end

  def inspect
    family = System.name_of(pfamily, "PF_") unless pfamily.zero? || pfamily == afamily
    "#<#{self.class}: #{[inspect_sockaddr, family, *inspect_kind, canonname, @names && "(#{@names})"].compact.join(" ")}>"
  end

  def marshal_dump
    place = unix? ? unix_path : getnameinfo(Socket::NI_NUMERICHOST | Socket::NI_NUMERICSERV)
    [System.name_of(afamily, "AF_"), place, System.name_of(pfamily, "PF_"), System.name_of(socktype, "SOCK_") || 0,
     protocol.zero? ? 0 : System.name_of(protocol, "IPPROTO_"), canonname, @names]
  end

  def marshal_load(fields)
    own_family, place, family, type, protocol, canonname, @names = fields
    address = own_family == "AF_UNIX" ? Socket.sockaddr_un(place) : Socket.sockaddr_in(*place.reverse)
    fill(address, System.family(family), System.type(type), System.number(protocol, %w[IPPROTO_], "protocol"), canonname)
  end

  protected

  def connected(local, timeout)
    System.preparing(new_socket) do |socket|
      socket.bind(local) if local
      System.establish(socket, @address, timeout) { inspect_sockaddr }
    end
  end

  private

  def fill(address, family, type, protocol, canonname = nil)
    @address = address
    @afamily, @place, @port = System.parts(address)
    @pfamily = family
    @socktype = type
    @protocol = protocol
    @canonname = canonname&.freeze
    self
  end

  def fill_from_array((own_family, port, name, numeric), family, type, protocol)
    own_family = System.family(System.string(own_family))
    return fill(Socket.sockaddr_un(port), Socket::PF_UNIX, type, protocol) if own_family == Socket::AF_UNIX
    raise SocketError, "unexpected address family" unless System.internet?(own_family)

    family = own_family if family.zero?
    flags = Socket::AI_NUMERICHOST | Socket::AI_NUMERICSERV
    service = System.integer(port)
    service = nil if type == Socket::SOCK_RAW
    found = System.resolve(System.string(numeric), service, family, type.zero? ? Socket::SOCK_DGRAM : type, protocol, flags)
    fill(service ? found.dig(0, 0) : Socket.sockaddr_in(port, numeric), family, type, protocol).__send__(:note_names, name, port)
  end

  # Keeps the names that were asked for, unless they say no more than the numbers do.
  def note_names(host, service)
    host = nil unless host.is_a?(String) && host != ip_address
    service = nil if service.to_s == @port.to_s
    @names = "#{host}#{":#{service}" if service}" if host || service
    self
  end

  def starts?(prefix, bits) = @place.unpack1("H*").hex >> (8 * @place.bytesize - bits) == prefix

  def same_kind(other, *rest)
    raise ArgumentError, "too many arguments" if rest.any?
    raise ArgumentError, "Addrinfo type mismatch" unless other.pfamily == pfamily && other.socktype == socktype

    other
  end

  def new_socket = Socket.new(pfamily, socktype, protocol).tap { it.ipv6only! if ipv6? }

  def bound
    System.preparing(new_socket) do |socket|
      socket.setsockopt(:SOCKET, :REUSEADDR, 1)
      socket.bind(self)
      yield socket
    end
  end

  def inspect_path
    return "empty-path-AF_UNIX-sockaddr" if @place.empty?
    return "UNIX #{@place.bytesize} bytes for #{@place.unpack1("H*").scan(/../).join(":")}" if @place.match?(/[^!-~]/n)

    @place.start_with?("/") ? unix_path : "UNIX #{@place}"
  end

  def inspect_kind
    if System.internet?(pfamily)
      return "TCP" if socktype == Socket::SOCK_STREAM && [0, Socket::IPPROTO_TCP].include?(protocol)
      return "UDP" if socktype == Socket::SOCK_DGRAM && [0, Socket::IPPROTO_UDP].include?(protocol)
    end
    known = System.name_of(protocol, "IPPROTO_")&.delete_prefix("IPPROTO_") if System.internet?(pfamily)
    [(System.name_of(socktype, "SOCK_") || "SOCK_#{socktype}" unless socktype.zero?),
     (known || "UNKNOWN_PROTOCOL(#{protocol})" unless protocol.zero?)]
  end
end
