require "socket"

class Socket
  # The value of a socket option, as `getsockopt` gives it and `setsockopt` takes it.
  class Option
    INT_SIZE = [0].pack("i").bytesize
    private_constant :INT_SIZE

    class << self
      # An option that is a C int.
      def int(family, level, name, number) = new(family, level, name, [System.integer(number)].pack("i"))

      # An option that is one byte.
      def byte(family, level, name, number) = new(family, level, name, [number].pack("C"))

      # An option that is on or off.
      def bool(family, level, name, flag) = int(family, level, name, flag ? 1 : 0)

      # Whether closing waits for unsent data, and for how many seconds.
      def linger(enabled, seconds)
        enabled = enabled ? 1 : 0 if enabled == true || !enabled
        new(:UNSPEC, :SOCKET, :LINGER, [System.integer(enabled), System.integer(seconds)].pack("ii"))
      end

      # How many routers a multicast message may pass.
      def ipv4_multicast_ttl(hops) = int(:INET, :IP, :MULTICAST_TTL, hops)

      # Whether multicast messages come back to this machine.
      def ipv4_multicast_loop(flag) = int(:INET, :IP, :MULTICAST_LOOP, flag)
    end

    # The numbers that say which option this is, and its bytes.
    attr_reader :family, :level, :optname, :data
    alias to_s data

    def initialize(family, level, name, data)
      @family = System.family(family)
      @level = System.level(@family, level)
      @optname = System.option_number(@family, @level, name)
      @data = System.string(data)
    end

    # The value as a C int.
    def int = sized(INT_SIZE, "int").unpack1("i")
    alias ipv4_multicast_ttl int
    alias ipv4_multicast_loop int

    # The value as one byte.
    def byte = sized(1, "char").ord

    # Whether the option is on.
    def bool = (data.bytesize == 1 ? byte : int) != 0

    # Whether closing waits, and for how many seconds.
    def linger
      raise TypeError, "linger socket option expected" unless linger?

      enabled, seconds = sized(2 * INT_SIZE, "struct linger").unpack("ii")
      [{ 0 => false, 1 => true }.fetch(enabled, enabled), seconds]
    end

    # Unpacks the bytes, as String#unpack does.
    def unpack(template) = data.unpack(template)

    def inspect
      prefix = System.prefix(family, level, "SO_")
      names = [System.name_of(family, "AF_")&.delete_prefix("AF_") || "family:#{family}", System.level_name(family, level) || "level:#{level}",
               System.name_of(optname, prefix)&.delete_prefix(prefix) || "optname:#{optname}"]
      "#<#{self.class}: #{names.join(" ")} #{inspect_value}>"
    end

    private

    def linger? = level == SOL_SOCKET && optname == SO_LINGER

    def sized(size, type)
      data.bytesize == size ? data : raise(TypeError, "size differ.  expected as sizeof(#{type})=#{size} but #{data.bytesize}")
    end

    def inspect_value
      if linger? && data.bytesize == 2 * INT_SIZE
        enabled, seconds = linger
        "#{{ false => "off", true => "on" }.fetch(enabled) { "on(#{enabled})" }} #{seconds}sec"
      elsif data.bytesize == INT_SIZE
        level == SOL_SOCKET && optname == SO_TYPE && System.name_of(int, "SOCK_") || int
      else
        data.dump
      end
    end
  end
end
