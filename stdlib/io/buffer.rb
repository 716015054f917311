require "io/buffer/memory"

class IO
  # A stretch of bytes of a fixed size, for reading and writing binary data in place.
  #
  #   buffer = IO::Buffer.new(4)
  #   buffer.set_value(:U16, 0, 258)
  #   buffer.get_string  # => "\x01\x02\x00\x00"
  class Buffer
    include Comparable

    # The error for changing the size or the owner of a locked buffer.
    class LockedError < RuntimeError; end
    # The error for memory that cannot be had.
    class AllocationError < RuntimeError; end
    # The error for writing a read-only buffer, or resizing one that does not own its memory.
    class AccessError < RuntimeError; end
    # The error for using a slice whose buffer has gone.
    class InvalidatedError < RuntimeError; end
    # The error for a mask that is empty or overlaps its target.
    class MaskError < ArgumentError; end

    PAGE_SIZE = 4096
    DEFAULT_SIZE = 16 * PAGE_SIZE
    EXTERNAL, INTERNAL, MAPPED, SHARED, LOCKED, PRIVATE, READONLY = 1, 2, 4, 8, 32, 64, 128
    LITTLE_ENDIAN, BIG_ENDIAN = 4, 8
    NETWORK_ENDIAN = BIG_ENDIAN
    HOST_ENDIAN = [1].pack("S") == "\1\0" ? LITTLE_ENDIAN : BIG_ENDIAN

    # The `pack` directive of each type. Capitals are big-endian.
    TYPES = {
      U8: "C", S8: "c", u16: "S<", U16: "S>", s16: "s<", S16: "s>", u32: "L<", U32: "L>", s32: "l<", S32: "l>",
      u64: "Q<", U64: "Q>", s64: "q<", S64: "q>", f32: "e", F32: "g", f64: "E", F64: "G"
    }.freeze
    private_constant :TYPES

    class << self
      # Returns a read-only buffer with a string's bytes. A block is given one that writes to the string itself.
      def for(string)
        string = String.try_convert(string) or raise TypeError, "no implicit conversion into String"
        return over(Memory.new(string.dup), EXTERNAL | READONLY) unless block_given?

        buffer = over(Memory.new(string), string.frozen? ? EXTERNAL | READONLY : EXTERNAL)
        begin
          yield buffer
        ensure
          buffer.free
        end
      end

      # Returns a binary string of the given length, which the block fills through a buffer.
      def string(length, &block)
        raise TypeError, "not an integer" unless length.is_a?(Integer)
        raise ArgumentError, "negative string size (or size too big)" if length < 0

        string = "\0".b * length
        block ? self.for(string, &block) : raise(LocalJumpError, "no block given")
        string
      end

      # Returns a buffer whose bytes are those of a file. With PRIVATE, changes do not reach the file.
      def map(file, size = nil, offset = 0, flags = 0)
        offset = Integer.try_convert(offset) or raise TypeError, "no implicit conversion into Integer"
        size = mapped_size(file.size, size, offset)
        return over(Memory.new(file.pread(size, offset)), flags | MAPPED) if flags.anybits?(PRIVATE)
        raise Errno::EACCES, "mmap" unless flags.anybits?(READONLY) || file.fcntl(3).anybits?(File::RDWR)

        over(FileMemory.new(file.dup, offset, size), flags | MAPPED | EXTERNAL | SHARED)
      end

      # Returns the bytes that a type, or an array of types, takes up.
      def size_of(types)
        Array(types).sum { |type| TYPES.key?(type) ? type[1..].to_i / 8 : raise(ArgumentError, "Invalid type name!") }
      end

      private

      def over(memory, flags) = allocate.__send__(:assign, memory, 0, memory.size, flags)

      def mapped_size(available, size, offset)
        raise ArgumentError, "Invalid negative or zero file size!" if available <= 0
        raise ArgumentError, "Size can't be zero!" if size && Memory.count(size, "Size").zero?
        raise ArgumentError, "Size can't be larger than file size!" if size && size > available
        raise ArgumentError, "Offset can't be negative!" if offset < 0
        raise ArgumentError, "Offset too large!" if offset + (size || 0) > available

        size || available - offset
      end
    end

    # The number of bytes.
    attr_reader :size

    # Makes a buffer of zero bytes.
    def initialize(size = DEFAULT_SIZE, flags = nil)
      Memory.count(size, "Size")
      flags = Memory.count(flags.nil? ? (size < PAGE_SIZE ? INTERNAL : MAPPED) : flags, "Flags")
      return nullify if size.zero?
      raise AllocationError, "Could not allocate buffer!" if flags.nobits?(INTERNAL | MAPPED)

      assign(Memory.new("\0".b * size), 0, size, flags)
    end

    {external?: EXTERNAL, internal?: INTERNAL, mapped?: MAPPED, shared?: SHARED, locked?: LOCKED, private?: PRIVATE,
     readonly?: READONLY}.each { |name, flag| define_method(name) { @flags.anybits?(flag) } }

    # Returns whether the buffer has no bytes.
    def empty? = @size.zero?

    # Returns whether the buffer has no memory at all.
    def null? = @memory.nil?

    # Returns false for a slice whose buffer has been freed, transferred or made too small.
    def valid? = @source.nil? || @source.covers?(@memory, @start + @size)

    # Keeps the buffer from being resized or freed while the block runs.
    def locked
      raise LockedError, "Buffer already locked!" if locked?

      begin
        @flags |= LOCKED
        yield self
      ensure
        @flags &= ~LOCKED
      end
    end

    # Lets go of the memory.
    def free = locked? ? raise(LockedError, "Buffer is locked!") : nullify

    # Moves the memory to a new buffer, and returns that.
    def transfer
      raise LockedError, "Cannot transfer ownership of locked buffer!" if locked?

      self.class.allocate.assign(@memory, @start, @size, @flags, @source).tap { nullify }
    end

    # Changes the number of bytes. New ones are zero.
    def resize(size)
      Memory.count(size, "Size")
      raise LockedError, "Cannot resize locked buffer!" if locked?
      raise AccessError, "Cannot resize external buffer!" if external? || @source
      return tap { initialize(size) } if null? || size.zero?

      @memory.resize(@size = size)
      self
    end

    # Returns a buffer that shares part of this one's memory.
    def slice(offset = 0, length = nil)
      length = check_range(offset, length)
      # A slice of a string stays valid by itself.
      source = @source || self unless external? && !mapped?
      self.class.allocate.assign(@memory, @start + offset, length, @flags & READONLY, source)
    end

    # Returns some of the bytes as a string.
    def get_string(offset = 0, length = nil, encoding = Encoding::BINARY)
      length = check_range(offset, length)
      (null? ? "".b : @memory.read(@start + offset, length)).force_encoding(encoding)
    end

    # Copies bytes from a string, and returns their number.
    def set_string(string, offset = 0, length = nil, source_offset = 0)
      raise AccessError, "Buffer is not writable!" if readonly? || frozen?
      raise ArgumentError, "The given source offset is bigger than the buffer size!" if source_offset > string.bytesize

      bytes = string.byteslice(source_offset, length || string.bytesize)
      check_range(offset, length || bytes.bytesize)
      @memory&.write(@start + offset, bytes)
      bytes.bytesize
    end

    # Copies bytes from another buffer, and returns their number.
    def copy(source, ...) = set_string(source.get_string, ...)

    # Sets some of the bytes to one value.
    def clear(value = 0, offset = 0, length = nil)
      tap { set_string([value].pack("C") * check_range(offset, length), offset) }
    end

    # Reads a number of a type such as :U8, :s32 or :F64.
    def get_value(type, offset) = get_string(offset, Buffer.size_of(type)).unpack1(TYPES[type])

    # Writes a number, and returns the offset after it.
    def set_value(type, offset, value)
      offset + set_string([value].pack(TYPES.fetch(type) { Buffer.size_of(type) }), offset)
    end

    # Reads one number of each type.
    def get_values(types, offset) = get_string(offset, Buffer.size_of(types)).unpack(TYPES.values_at(*types).join)

    # Writes one number of each type, and returns the offset after them.
    def set_values(types, offset, values)
      types.zip(values).inject(offset) { |at, (type, value)| set_value(type, at, value) }
    end

    # Calls the block with the offset and the value of each number of a type.
    def each(type, offset = 0, count = nil)
      return to_enum(:each, type, offset, count) unless block_given?

      width = Buffer.size_of(type)
      (count || (@size - offset) / width).times { yield offset + it * width, get_value(type, offset + it * width) }
      self
    end

    # Returns the numbers of a type.
    def values(...) = each(...).map { |_, value| value }

    # Calls the block with each byte.
    def each_byte(offset = 0, count = nil, &block)
      block ? tap { get_string(offset, count).each_byte(&block) } : to_enum(:each_byte, offset, count)
    end

    # Fills the buffer from a stream, with at least `length` bytes, and returns their number.
    def read(io, length = nil, offset = 0) = set_string(io.read(check_range(offset, length)) || "", offset)

    # Fills the buffer from a place in a file.
    def pread(io, from, length = nil, offset = 0) = set_string(io.pread(check_range(offset, length), from), offset)

    # Writes bytes to a stream, and returns their number.
    def write(io, length = nil, offset = 0) = io.write(get_string(offset, length)).tap { io.flush }

    # Writes bytes at a place in a file.
    def pwrite(io, from, length = nil, offset = 0) = io.pwrite(get_string(offset, length), from)

    {and!: :&, or!: :|, xor!: :^}.each do |name, operator|
      # The mask repeats as often as it has to.
      define_method(name) { |mask| tap { set_string(masked(operator, mask)) } }
      define_method(operator) { |mask| dup.public_send(name, mask) }
    end

    # Inverts every bit.
    def not! = xor!(Buffer.for("\xFF"))

    # Returns a copy with every bit inverted.
    def ~ = dup.not!

    # Compares the sizes, and then the bytes.
    def <=>(other) = [@size, get_string] <=> [other.size, other.get_string]

    # Returns the bytes in hexadecimal and as text, `width` to a line.
    def hexdump(offset = 0, length = nil, width = 16)
      return if null?

      get_string(offset, [length, @size - offset].compact.min).bytes.each_slice(width).with_index.map { |bytes, line|
        digits = bytes.map { format(" %02x", it) }.join.ljust(width * 3)
        format("0x%08x %s %s", offset + line * width, digits, bytes.pack("C*").tr("^ -~", "."))
      }.join("\n")
    end

    # Describes the buffer's size and state.
    def to_s
      states = %w[null external internal mapped shared locked private readonly].select { public_send("#{it}?") }
      place = format("0x%016x+%d", null? ? 0 : @memory.object_id, @size)
      "#<#{[self.class, place, *states.map(&:upcase)].join(" ")}>"
    end

    # Describes the buffer, with its first bytes.
    def inspect = [to_s, (hexdump(0, 512) if valid? && !empty?)].compact.join("\n")

    protected

    def assign(memory, start, size, flags, source = nil)
      @memory, @start, @size, @flags, @source = memory, start, size, flags, source
      self
    end

    def covers?(memory, last) = @memory.equal?(memory) && last <= @start + @size

    private

    def initialize_copy(original)
      initialize(original.size)
      copy(original)
    end

    def nullify = assign(nil, 0, 0, 0)

    def check_range(offset, length)
      raise InvalidatedError, "Buffer has been invalidated!" unless valid?

      room = @size - Memory.count(offset, "Offset")
      raise ArgumentError, "The given offset is bigger than the buffer size!" if room < 0 && !length

      length = Memory.count(length || room, "Length")
      length <= room ? length : raise(ArgumentError, "Specified offset+length is bigger than the buffer size!")
    end

    def masked(operator, mask)
      type = mask.nil? ? "nil" : mask.class
      raise TypeError, "wrong argument type #{type} (expected IO::Buffer)" unless mask.is_a?(Buffer)
      raise MaskError, "Zero-length mask given!" if mask.empty?

      bits = mask.get_string.bytes
      get_string.bytes.zip(bits.cycle.first(@size)).map { it.inject(operator) }.pack("C*")
    end
  end
end
