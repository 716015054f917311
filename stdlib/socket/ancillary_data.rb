require "socket"

class Socket
  # Data that travels beside a message, such as open files or the address that a packet was sent to.
  class AncillaryData
    class << self
      # Data that is one C int.
      def int(family, level, type, number) = new(family, level, type, [System.integer(number)].pack("i"))

      # Open files to pass over a Unix socket.
      def unix_rights(*ios)
        raise TypeError, "IO expected" unless ios.all?(IO)

        new(:UNIX, :SOCKET, :RIGHTS, ios.map(&:fileno).pack("i*")).tap { it.instance_variable_set(:@ios, ios.freeze) if ios.any? }
      end

      # The destination, the interface and the local address of an IPv4 packet.
      def ip_pktinfo(address, interface, local = address)
        new(:INET, :IP, :PKTINFO, [System.integer(interface), host_bytes(local, AF_INET), host_bytes(address, AF_INET)].pack("Ia4a4"))
      end

      # The destination and the interface of an IPv6 packet.
      def ipv6_pktinfo(address, interface)
        new(:INET6, :IPV6, :PKTINFO, [host_bytes(address, AF_INET6), System.integer(interface)].pack("a16I"))
      end

      private

      def host_bytes(address, family)
        actual, bytes = System.parts(System.packed(address))
        actual == family ? bytes : raise(ArgumentError, "addr is not #{System.name_of(family, "AF_")} sockaddr")
      end

      def received(family, level, type, data, keeps_rights)
        control = new(family, level, type, data)
        return control unless level == SOL_SOCKET && type == SCM_RIGHTS

        ios = data.unpack("i*").map { IO.for_fd(it) }.each { it.close_on_exec = true }
        keeps_rights ? control.instance_variable_set(:@ios, ios.freeze) : ios.each(&:close)
        control
      end
    end

    # The numbers that say what this is, and its bytes.
    attr_reader :family, :level, :type, :data

    def initialize(family, level, type, data)
      @family = System.family(family)
      @level, @type = numbers(level, type)
      @data = System.string(data)
    end

    # Whether the data has this level and type.
    def cmsg_is?(level, type) = numbers(level, type) == [@level, @type]

    # The data as one C int.
    def int
      data.bytesize == 4 ? data.unpack1("i") : raise(TypeError, "size differ.  expected as sizeof(int)=4 but #{data.bytesize}")
    end

    # The open files that came with a message.
    def unix_rights = expect(SOL_SOCKET, SCM_RIGHTS, "SCM_RIGHTS") && @ios

    # The time at which a message arrived.
    def timestamp = Time.at(*expect(SOL_SOCKET, SCM_TIMESTAMP, "timestamp").unpack("l!i"))

    # The destination, the interface and the local address of an IPv4 packet.
    def ip_pktinfo
      interface, local, address = expect(IPPROTO_IP, IP_PKTINFO, "IP_PKTINFO").unpack("Ia4a4")
      [Addrinfo.ip(address.bytes.join(".")), interface, Addrinfo.ip(local.bytes.join("."))]
    end

    # The destination and the interface of an IPv6 packet.
    def ipv6_pktinfo
      *groups, interface = expect(IPPROTO_IPV6, IPV6_PKTINFO, "IPV6_PKTINFO").unpack("#{"H4" * 8}I")
      [Addrinfo.new(Socket.sockaddr_in(0, groups.join(":")), :INET6), interface]
    end

    # The destination of an IPv6 packet.
    def ipv6_pktinfo_addr = ipv6_pktinfo.first

    # The interface of an IPv6 packet.
    def ipv6_pktinfo_ifindex = ipv6_pktinfo.last

    def inspect
      prefix = System.prefix(family, level, "SCM_")
      names = [System.name_of(family, "AF_")&.delete_prefix("AF_"), System.level_name(family, level) || "cmsg_level:#{level}",
               System.name_of(type, prefix)&.delete_prefix(prefix) || "cmsg_type:#{type}"]
      "#<#{self.class}: #{names.join(" ")} #{names.last == "RIGHTS" ? data.unpack("i*").join(" ") : data.dump}>"
    end

    private

    def numbers(level, type)
      level = System.level(family, level)
      [level, System.option_number(family, level, type, "SCM_")]
    end

    def expect(level, type, name) = cmsg_is?(level, type) ? data : raise(TypeError, "#{name} ancillary data expected")
  end
end
