class IPAddr
  # Reads and writes the text of addresses.
  module Notation
    module_function

    # The number that four dotted parts stand for, or nil.
    def read_v4(text)
      return unless text.match?(/\A\d+\.\d+\.\d+\.\d+\z/)

      parts = text.split(".")
      return if parts.any? { it.to_i > 255 }
      raise InvalidAddressError, "zero-filled number in IPv4 address is ambiguous: #{text}" if parts.any?(/\A0./)

      parts.inject(0) { |number, part| number << 8 | part.to_i }
    end

    # The number that groups of hexadecimal digits stand for, or nil.
    def read_v6(text)
      head, colon, last = text.rpartition(":")
      tail = read_v4(last) unless colon.empty?
      text = format("%s:%x:%x", head, *tail.divmod(1 << 16)) if tail
      before, after, extra = text.split("::", -1).map { it.split(":", -1) }
      missing = 8 - [*before, *after].size
      return if extra || (after ? missing < 1 : missing != 0)

      groups = [*before, *["0"] * missing, *after]
      groups.inject(0) { |number, group| number << 16 | group.hex } if groups.all?(/\A\h{1,4}\z/)
    end

    def write_v4(number) = [number].pack("N").bytes.join(".")

    def write_v6(number) = format("%032x", number).scan(/..../).join(":")

    # The longest run of zeros becomes `::`, and an IPv4 address inside is written with dots.
    def shorten_v6(number)
      return "::ffff:#{write_v4(number)}" if number >> 32 == 0xffff
      return "::#{write_v4(number)}" if number.between?(1 << 16, IN4MASK)

      text = write_v6(number).gsub(/\b0{1,3}/, "")
      zeros = text.scan(/\b0(?::0)+\b/).max_by(&:size)
      zeros ? text.sub(/:?\b#{zeros}\b:?/, "::") : text
    end
  end
  private_constant :Notation
end
