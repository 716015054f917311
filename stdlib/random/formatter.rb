# frozen_string_literal: true

# Random text, for any source of random `bytes`.
module Random::Formatter
  ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789".chars.freeze

  # Returns a binary string of `count` random bytes.
  def random_bytes(count = nil) = gen_random(count ? count.to_int : 16)

  # Returns `count` random bytes as twice as many hexadecimal digits.
  #
  #   Random.new(1).hex(2)  # => "25f4"
  def hex(count = nil) = random_bytes(count).unpack1("H*")

  # Returns `count` random bytes in Base64.
  def base64(count = nil) = [random_bytes(count)].pack("m0")

  # Returns `count` random bytes in the form of Base64 that is safe in URLs.
  def urlsafe_base64(count = nil, padding = false)
    text = base64(count).tr("+/", "-_")
    padding ? text : text.delete("=")
  end

  # Returns a random (version 4) UUID.
  #
  #   Random.uuid.size  # => 36
  def uuid = format_uuid(random_bytes(16), 4)
  alias uuid_v4 uuid

  # Returns a version 7 UUID. It starts with the time, so later ones sort after earlier ones.
  def uuid_v7(extra_timestamp_bits: 0)
    extra = Integer(extra_timestamp_bits)
    raise ArgumentError, "extra_timestamp_bits must be in 0..12" unless extra.between?(0, 12)

    milliseconds, nanoseconds = Process.clock_gettime(Process::CLOCK_REALTIME, :nanosecond).divmod(1_000_000)
    fraction = (nanoseconds << extra) / 1_000_000 << (12 - extra) | random_number(1 << (12 - extra))
    format_uuid([milliseconds << 16 | fraction].pack("Q>") + random_bytes(8), 7)
  end

  # Returns `count` random letters and digits, or characters picked from `chars`.
  #
  #   Random.alphanumeric(3, chars: ["x"])  # => "xxx"
  def alphanumeric(count = nil, chars: ALPHANUMERIC)
    raise ArgumentError, "invalid size: #{count.inspect}" unless count.nil? || count.is_a?(Numeric)

    choose(chars, count || 16)
  end

  private

  def gen_random(count) = bytes(count)

  # Each random number is as large as fits in 32 bits, and its digits pick several characters.
  def choose(source, count)
    return source.first * count if source.size == 1

    width = (1..32).take_while { source.size**it <= 2**32 }.last || 1
    (0...count).step(width).map do |start|
      digits = random_number(source.size**width).digits(source.size)
      Array.new([width, count - start].min) { source[digits[it] || 0] }.join
    end.join
  end

  def format_uuid(data, version)
    data.setbyte(6, data.getbyte(6) & 0x0f | version << 4)
    data.setbyte(8, data.getbyte(8) & 0x3f | 0x80)
    data.unpack("H8H4H4H4H12").join("-")
  end
end
