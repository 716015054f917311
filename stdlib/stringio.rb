# frozen_string_literal: true

require "stringio.so"

# The methods of IO that follow from the native ones.
class StringIO
  VERSION = "3.2.0"
  MAX_LENGTH = 2**63 - 1
  SEEK_SET = 0
  SEEK_CUR = 1
  SEEK_END = 2

  MARKS = {
    "UTF-8" => "\xEF\xBB\xBF", "UTF-32LE" => "\xFF\xFE\0\0", "UTF-16LE" => "\xFF\xFE", "UTF-16BE" => "\xFE\xFF",
    "UTF-32BE" => "\0\0\xFE\xFF"
  }.freeze
  private_constant :MARKS

  # Makes a StringIO. With a block, passes it to that, closes it, and returns the block's value.
  #
  #   StringIO.open("a b") { |io| io.read.split }  # => ["a", "b"]
  def self.open(*arguments, **options)
    io = new(*arguments, **options)
    return io unless block_given?

    begin
      yield io
    ensure
      io.close
    end
  end

  # Starts again with another string or StringIO, or with the same one.
  def reopen(*arguments, **options)
    raise FrozenError.new("can't modify frozen #{self.class}: #{inspect}", receiver: self) if frozen?

    case arguments
    in [] then initialize(string, string.frozen? ? "r" : "r+")
    in [other] unless other.is_a?(String) then return tap { initialize_copy(other) }
    else initialize(*arguments, **options)
    end
    rewind
    self
  end

  # Goes back to the start.
  def rewind = self.pos = self.lineno = 0

  # Returns the length of the string in bytes.
  def size = string.bytesize
  alias length size

  # Returns whether it can be neither read nor written.
  def closed? = closed_read? && closed_write?

  # Returns the next character, or raises EOFError.
  def readchar = getc || end_of_file

  # Returns the next character, as a console does.
  def getch(*, **) = getc

  # Returns the next byte, or raises EOFError.
  def readbyte = getbyte || end_of_file

  # Does what `read` does, but raises EOFError at the end.
  def sysread(length = nil, buffer = nil) = read(length, buffer) || end_of_file
  alias readpartial sysread

  # Does what `sysread` does. With `exception: false` it returns nil at the end.
  def read_nonblock(length, buffer = nil, exception: true) = read(length, buffer) || (end_of_file if exception)

  # Returns `length` bytes from `offset`, without moving.
  def pread(length, offset, buffer = nil)
    length, offset = [length, offset].map do |number|
      Integer.try_convert(number) or raise TypeError, "no implicit conversion of #{number.class} into Integer"
    end
    raise ArgumentError, "negative string size (or size too big): #{length}" if length.negative?
    return buffer || +"" if length.zero?
    raise Errno::EINVAL, "pread: Invalid offset argument: #{offset}" if offset.negative?

    saved = pos
    self.pos = offset
    sysread(length, buffer)
  ensure
    self.pos = saved if saved
  end

  # Writes the object's `to_s`.
  def syswrite(object) = write(object)

  # Writes the object's `to_s`. It never has to wait.
  def write_nonblock(object, exception: true) = write(object)

  # Calls the block with each of the remaining characters.
  def each_char
    return to_enum(:each_char) unless block_given?

    while (character = getc)
      yield character
    end
    self
  end

  # Calls the block with each of the remaining bytes.
  def each_byte
    return to_enum(:each_byte) unless block_given?

    while (byte = getbyte)
      yield byte
    end
    self
  end

  # Calls the block with the code of each of the remaining characters.
  def each_codepoint
    block_given? ? each_char { yield _1.ord } : to_enum(:each_codepoint)
  end

  # Skips a byte-order mark at the start, and takes on and returns its encoding.
  def set_encoding_by_bom
    raise FrozenError.new("can't modify frozen #{self.class}: #{inspect}", receiver: self) if frozen?
    return if closed_read? || !pos.zero?

    name, mark = MARKS.find { |_, bytes| string.byteslice(0, 4).b.start_with?(bytes.b) }
    return unless name

    self.pos = mark.bytesize
    set_encoding(name).external_encoding
  end

  # Treats the text as bytes.
  def binmode = set_encoding(Encoding::BINARY)

  # Returns nil: text is not converted as it is read.
  def internal_encoding = nil

  # Returns the StringIO, which has no buffer to flush.
  def flush = self

  # Returns 0, since there is no file to write to.
  def fsync = 0

  # Returns true: every write takes effect at once.
  def sync = true

  # Has no effect.
  def sync=(value)
    value
  end

  # Returns false.
  def tty? = false
  alias isatty tty?

  # Returns nil, since there is no file descriptor.
  def fileno = nil

  # Returns nil, since there is no process.
  def pid = nil

  # Raises NotImplementedError, since there is no file descriptor.
  def fcntl(*) = raise(NotImplementedError, "fcntl() function is unimplemented on this machine")

  # Returns the class and address, without the text.
  def inspect = Kernel.instance_method(:to_s).bind_call(self)

  private

  def end_of_file = raise(EOFError, "end of file reached")
end
