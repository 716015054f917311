class IO
  class Buffer
    # The bytes behind a buffer and its slices, kept in a string.
    class Memory
      def self.count(number, name)
        raise TypeError, "not an Integer" unless number.is_a?(Integer)

        number < 0 ? raise(ArgumentError, "#{name} can't be negative!") : number
      end

      def initialize(string)
        @string = string
      end

      def size = @string.bytesize

      def read(offset, length) = @string.byteslice(offset, length).b

      def write(offset, bytes)
        encoding = @string.encoding
        @string.force_encoding(Encoding::BINARY).bytesplice(offset, bytes.bytesize, bytes.b).force_encoding(encoding)
      end

      def resize(size)
        @string = read(0, size).ljust(size, "\0")
      end
    end

    # The bytes of part of a file. Each access goes to the file, so other processes see it as they would a mapping.
    class FileMemory
      attr_reader :size

      def initialize(file, start, size)
        @file, @start, @size = file, start, size
      end

      def read(offset, length) = @file.pread(length, @start + offset)

      def write(offset, bytes) = @file.pwrite(bytes, @start + offset)
    end

    private_constant :Memory, :FileMemory
  end
end
