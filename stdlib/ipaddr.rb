require "socket"
require "rbsub/ip_notation"

# An IPv4 or IPv6 address, with a mask that makes it a network.
#
#   IPAddr.new("10.0.0.0/8").include?("10.1.2.3")  # => true
class IPAddr
  include Comparable

  VERSION = "1.2.8"
  IN4MASK = (1 << 32) - 1
  IN6MASK = (1 << 128) - 1

  # The superclass of this library's errors.
  class Error < ArgumentError; end
  class InvalidAddressError < Error; end
  class AddressFamilyError < Error; end
  class InvalidPrefixError < InvalidAddressError; end

  # Makes an address from its 4 or 16 bytes.
  def self.new_ntoh(bytes) = new(ntop(bytes))

  # Returns the full text of the address with these 4 or 16 bytes.
  def self.ntop(bytes)
    raise InvalidAddressError, "invalid encoding (given #{bytes.encoding}, expected BINARY)" unless bytes.encoding == Encoding::BINARY
    raise AddressFamilyError, "unsupported address family" unless [4, 16].include?(bytes.size)

    number = bytes.unpack1("H*").hex
    bytes.size == 4 ? Notation.write_v4(number) : Notation.write_v6(number)
  end

  # Socket::AF_INET or Socket::AF_INET6.
  attr_reader :family

  # Reads an address, which may have a prefix length or a mask after a slash. A number needs a family.
  def initialize(address = "::", family = Socket::AF_UNSPEC)
    @mask_addr, @family, @addr, @zone_id = nil
    return read(address, family) if address.is_a?(String)
    raise AddressFamilyError, "address family must be specified" if family == Socket::AF_UNSPEC
    raise AddressFamilyError, "unsupported address family: #{family}" unless [Socket::AF_INET, Socket::AF_INET6].include?(family)

    @family = family
    @mask_addr = all_bits
    set(address.to_i)
  end

  # Whether it is an IPv4 address.
  def ipv4? = family == Socket::AF_INET

  # Whether it is an IPv6 address.
  def ipv6? = family == Socket::AF_INET6

  # Returns the address as a number.
  def to_i = @addr

  # Returns the address in its short form.
  def to_s = ipv4? ? to_string : "#{Notation.shorten_v6(@addr)}#{@zone_id}"

  # Returns the address with every digit.
  def to_string = "#{write(@addr)}#{@zone_id}"

  # Returns the address and its prefix length, as in `"10.0.0.0/8"`.
  def cidr = "#{self}/#{prefix}"

  # Returns the address, with the prefix length if it is a network.
  def as_json(*) = prefix == width ? to_s : cidr

  def to_json(*) = "\"#{as_json}\""

  def inspect = "#<#{self.class}: #{ipv4? ? "IPv4" : "IPv6"}:#{to_string}/#{netmask}>"

  # Returns the address as bytes, the highest first.
  def hton = [format("%0*x", width / 4, @addr)].pack("H*")

  # Returns the number of bits that the mask keeps.
  def prefix = width - host_bits.bit_length

  # Sets the mask, and clears the bits outside it.
  def prefix=(length)
    raise InvalidPrefixError, "prefix must be an integer" unless length.is_a?(Integer)

    mask!(length)
  end

  # Returns the network that this address is in, given a prefix length or a mask.
  def mask(length) = clone.mask!(length)

  # Returns the mask as text.
  def netmask = write(@mask_addr)

  # Returns the opposite of the mask as text.
  def wildcard_mask = write(host_bits)

  # Returns the zone of an IPv6 address, such as `"%eth0"`, or nil.
  def zone_id = ipv6? ? @zone_id : raise(InvalidAddressError, "not an IPv6 address")

  def zone_id=(zone)
    raise InvalidAddressError, "not an IPv6 address" unless ipv6?
    raise InvalidAddressError, "invalid zone identifier for address" unless zone in nil | /\A%\w+\z/

    @zone_id = zone
  end

  # Whether the whole of another address or network is inside this one.
  def include?(other)
    other = coerce_other(other)
    other.family == family && begin_addr <= other.begin_addr && other.end_addr <= end_addr
  end
  alias === include?

  # Returns the range from the network's first address to its last.
  def to_range = self.class.new(begin_addr, family)..self.class.new(end_addr, family)

  # Whether the addresses are the same, whatever their masks.
  def ==(other) = !other.nil? && (self <=> other) == 0

  # Orders addresses of one family.
  def <=>(other)
    other = coerce_other(other)
    @addr <=> other.to_i if other.family == family
  rescue Error, NoMethodError
    nil
  end

  def eql?(other) = other.instance_of?(self.class) && self == other && hash == other.hash

  def hash = [@addr, @mask_addr, @zone_id, family].hash

  def &(other) = with(@addr & coerce_other(other).to_i)

  def |(other) = with(@addr | coerce_other(other).to_i)

  def >>(count) = with(@addr >> count)

  def <<(count) = with(@addr << count & all_bits)

  def ~ = with(@addr ^ all_bits)

  # Returns the address that is this many further on.
  def +(offset) = with(@addr + offset)

  # Returns the address that is this many before.
  def -(offset) = with(@addr - offset)

  # Returns the next address.
  def succ = self + 1

  # Whether it is an address of this machine itself.
  def loopback? = within?("127.0.0.0/8", "::1")

  # Whether it is in a range that is kept for private networks.
  def private? = within?("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "fc00::/7")

  # Whether it is valid on one link only.
  def link_local? = within?("169.254.0.0/16", "fe80::/10")

  # Whether it is an IPv4 address in the form `::ffff:1.2.3.4`.
  def ipv4_mapped? = ipv6? && @addr >> 32 == 0xffff

  # Whether it is an IPv4 address in the obsolete form `::1.2.3.4`.
  def ipv4_compat? = ipv6? && @addr.between?(2, IN4MASK)

  # Returns an IPv4 address in the form `::ffff:1.2.3.4`.
  def ipv4_mapped = widen(0xffff << 32)

  # Returns an IPv4 address in the obsolete form `::1.2.3.4`.
  def ipv4_compat = widen(0)

  # Returns the IPv4 address inside an IPv6 one, or else the address itself.
  def native = ipv4_mapped? || ipv4_compat? ? clone.set(@addr & IN4MASK, Socket::AF_INET) : self

  # Returns the name under which DNS has the address's host.
  def reverse = ipv4? ? "#{hton.bytes.reverse.join(".")}.in-addr.arpa" : ip6_arpa

  # Returns an IPv6 address's name under `ip6.arpa`.
  def ip6_arpa = "#{reversed_digits}.ip6.arpa"

  # Returns an IPv6 address's name under the obsolete `ip6.int`.
  def ip6_int = "#{reversed_digits}.ip6.int"

  protected

  def begin_addr = @addr & @mask_addr

  def end_addr = @addr | host_bits

  def set(number, family = @family)
    @family = family
    raise InvalidAddressError, "invalid address: #{number}" unless number.between?(0, all_bits)

    @addr = number
    @mask_addr &= all_bits
    self
  end

  def mask!(mask)
    length = mask.is_a?(String) ? length_of(mask) : mask
    raise InvalidPrefixError, "invalid length" unless length.between?(0, width)

    @mask_addr = all_bits ^ all_bits >> length
    @addr &= @mask_addr
    self
  end

  private

  def width = ipv4? ? 32 : 128

  def all_bits = ipv4? ? IN4MASK : IN6MASK

  def host_bits = all_bits ^ @mask_addr

  def with(number) = clone.set(number)

  def write(number) = ipv4? ? Notation.write_v4(number) : Notation.write_v6(number)

  def read(text, family)
    address, mask = text.split("/", 2)
    bare, percent, zone = address.to_s.sub(/\A\[(.*:.*)\]\z/, '\1').partition("%")
    @family = bare.include?(":") ? Socket::AF_INET6 : Socket::AF_INET
    @addr = ipv4? ? Notation.read_v4(address.to_s) : Notation.read_v6(bare)
    raise InvalidAddressError, "invalid address: #{text}" unless @addr
    raise AddressFamilyError, "address family mismatch" unless [Socket::AF_UNSPEC, @family].include?(family)

    self.zone_id = percent + zone unless percent.empty?
    mask!(mask || width)
  end

  def length_of(mask)
    raise InvalidPrefixError, "leading zeros in prefix" if mask.match?(/\A0\d+\z/)
    return mask.to_i if mask.match?(/\A\d+\z/)

    bits = IPAddr.new(mask)
    raise InvalidPrefixError, "address family is not same" unless bits.family == family

    rest = bits.to_i ^ all_bits
    raise InvalidPrefixError, "invalid mask #{mask}" unless rest.nobits?(rest + 1)

    width - rest.bit_length
  end

  def coerce_other(other)
    return other if other.is_a?(IPAddr)

    other.is_a?(String) ? self.class.new(other) : self.class.new(other, family)
  end

  def within?(*networks)
    address = ipv4_mapped? ? native : self
    networks.any? { IPAddr.new(it).include?(IPAddr.new(address.to_i, address.family)) }
  end

  def widen(marker)
    raise InvalidAddressError, "not an IPv4 address: #{@addr}" unless ipv4?

    self.class.new(marker | @addr, Socket::AF_INET6).tap { it.instance_variable_set(:@mask_addr, IN6MASK ^ host_bits) }
  end

  def reversed_digits
    raise InvalidAddressError, "not an IPv6 address: #{@addr}" unless ipv6?

    format("%032x", @addr).reverse.chars.join(".")
  end
end
