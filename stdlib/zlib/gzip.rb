require "rbsub/chunk_reading"

module Zlib
  # What GzipReader and GzipWriter share.
  class GzipFile
    # Raised for a file that is not whole, or not in the gzip format.
    class Error < Zlib::Error
      # The bytes that were being read.
      attr_reader :input
    end

    # Raised for a file that ends before its checksum.
    class NoFooter < Error; end

    # Raised for a file whose checksum is wrong.
    class CRCError < Error; end

    # Raised for a file whose recorded length is wrong.
    class LengthError < Error; end

    MAGIC = "\x1F\x8B".b.freeze
    DEFLATED = 8
    FLAGS = { header_crc: 2, extra: 4, name: 8, comment: 16, unknown: 0xE0 }.freeze
    # How the header records the two extreme levels.
    EFFORTS = { BEST_SPEED => 4, BEST_COMPRESSION => 2 }.freeze
    private_constant :MAGIC, :DEFLATED, :FLAGS, :EFFORTS

    # Makes one on an IO. With a block, passes it to that and then closes both.
    def self.wrap(*, **)
      file = new(*, **)
      return file unless block_given?

      begin
        yield file
      ensure
        file.close unless file.closed?
      end
    end

    # The IO that holds the compressed bytes.
    def to_io = codec && @io

    # The CRC-32 of the plain bytes so far.
    def crc = codec.progress[2]

    # The level of compression.
    def level = codec && @level

    # The time in the header.
    def mtime = codec && Time.at(@mtime || 0)

    # The system that the header says made the file.
    def os_code = codec && @os_code

    # The file name in the header, or nil.
    def orig_name = codec && @name&.dup

    # The comment in the header, or nil.
    def comment = codec && @comment&.dup

    # The encoding of the text.
    def external_encoding = @external

    # Whether each write is flushed.
    def sync = codec && @sync == true

    def sync=(flag)
      @sync = codec && (flag ? true : false)
    end

    # Ends the gzip data and returns the IO, which stays open.
    def finish
      io = to_io
      begin
        conclude
      ensure
        @codec = nil
      end
      io
    end

    # Ends the gzip data and closes the IO.
    def close
      io = to_io
      begin
        finish
      ensure
        io.close if io.respond_to?(:close)
      end
    end

    # Whether `close` or `finish` has been called.
    def closed? = @codec.nil?

    private

    def codec = @codec || raise(Error, "closed gzip stream")

    def attach(io, encoding: nil, external_encoding: nil, internal_encoding: nil, **conversion)
      @io = io
      external, internal = encoding.is_a?(String) ? encoding.split(":") : encoding
      @external = Encoding.find(external_encoding || external || Encoding.default_external)
      @internal = internal_encoding || internal
      @conversion = conversion
      define_singleton_method(:path) { io.path } if io.respond_to?(:path)
    end
  end

  # Writes a gzip file.
  #
  #   Zlib::GzipWriter.open("notes.gz") { it.puts "one" }
  #   Zlib::GzipReader.open("notes.gz", &:read)  # => "one\n"
  class GzipWriter < GzipFile
    # Small writes wait until there are this many bytes to compress.
    BATCH = 16_384
    private_constant :BATCH

    # Creates the file at `path`. With a block, passes the writer to that and then closes it.
    def self.open(path, *, **, &) = wrap(File.open(path, "wb"), *, **, &)

    def initialize(io, level = nil, strategy = nil, **)
      @level = level || DEFAULT_COMPRESSION
      @os_code = OS_CODE
      @codec = Codec.compressor(@level, -MAX_WBITS, DEF_MEM_LEVEL, strategy || DEFAULT_STRATEGY)
      raise StreamError, "stream error" unless @codec

      attach(io, **)
    end

    # Sets the time in the header, before anything is written. 0 means none.
    def mtime=(time)
      @mtime = unwritten_header && Integer(time)
    end

    # Sets the file name in the header, before anything is written.
    def orig_name=(name)
      @name = unwritten_header && name.to_str.partition("\0").first
    end

    # Sets the comment in the header, before anything is written.
    def comment=(text)
      @comment = unwritten_header && text.to_str.partition("\0").first
    end

    # Writes each object as text, and returns the number of bytes.
    def write(*objects) = objects.size == 1 ? write_text(objects[0].to_s) : objects.sum { write_text(it.to_s) }

    # Writes an object as text, and returns the writer.
    def <<(object)
      write(object)
      self
    end

    # Writes as IO#print does.
    def print(*objects) = write(*objects) && nil

    # Writes as IO#printf does.
    def printf(template, *values) = print(format(template, *values))

    # Writes as IO#putc does.
    def putc(character) = write(character.is_a?(String) ? character[0] : [character].pack("C")) && character

    # Writes as IO#puts does.
    def puts(*objects)
      lines = objects.flatten.map(&:to_s)
      (lines.empty? ? [""] : lines).each { it.end_with?("\n") ? write(it) : write(it, "\n") }
      nil
    end

    # Writes out enough for all the text so far to be read.
    def flush(flush = SYNC_FLUSH)
      compress(flush || SYNC_FLUSH)
      @io.flush if @io.respond_to?(:flush)
      self
    end

    # The number of bytes that have been written, before compression.
    def pos = codec.progress[0] + codec.waiting
    alias tell pos
    alias total_in pos

    # The number of bytes that compression has made.
    def total_out = codec.progress[1]

    # The CRC-32 of the plain bytes so far.
    def crc
      compress(NO_FLUSH) if codec.waiting.positive?
      super
    end

    private

    def write_text(text)
      text = text.encode(@external, **@conversion) if @internal && @external != Encoding::BINARY
      codec.feed(text)
      compress(@sync ? SYNC_FLUSH : NO_FLUSH) if @sync || !@started || @codec.waiting >= BATCH
      text.bytesize
    end

    def unwritten_header = codec && (!@started || raise(GzipFile::Error, "header is already written"))

    def header
      @started = true
      @mtime ||= Time.now.to_i
      flags = (@name ? FLAGS[:name] : 0) | (@comment ? FLAGS[:comment] : 0)
      fields = [MAGIC, DEFLATED, flags, @mtime, EFFORTS.fetch(@level, 0), @os_code].pack("a2CCVCC")
      [@name, @comment].compact.inject(fields) { |bytes, text| bytes << text.b << 0 }
    end

    def compress(flush)
      output = @started ? "".b : header
      outcome = codec.run(output, flush)
      raise StreamError, outcome if outcome.is_a?(String)

      @io.write(output) unless output.empty?
    end

    def conclude
      compress(FINISH)
      @io.write([crc, pos].pack("VV"))
    end
  end

  # Reads a gzip file, with the reading methods of IO: `read`, `readpartial`, `gets`, `each_line`, `getc`, `eof?` and
  # the rest. A file that is cut short or corrupt raises an error.
  class GzipReader < GzipFile
    include Enumerable
    include IO::ChunkReading

    READ_SIZE = 16_384
    OUTPUT_SIZE = 131_072
    private_constant :READ_SIZE, :OUTPUT_SIZE

    # Opens the file at `path`. With a block, passes the reader to that and then closes it.
    def self.open(path, **, &) = wrap(File.open(path, "rb"), **, &)

    # Reads all the gzip files that follow each other in an IO. Returns their text, or gives each line to a block.
    def self.zcat(io, options = {}, &block)
      text = nil
      loop do
        file = new(io, **options)
        block ? file.each(&block) : text = text ? text << file.read : file.read
        io.pos -= file.unused.to_s.bytesize
        return text if file.finish.eof?
      end
    end

    def initialize(io, options = {})
      attach(io, **options)
      start
    end

    # The number of bytes that have been read, after decompression.
    def pos = total_out - unread_size
    alias tell pos

    # The number of compressed bytes that have been used.
    def total_in = codec.progress[0]

    # The number of bytes that decompression has made.
    def total_out = codec.progress[1]

    # Goes back to the start of the text. The IO must have `seek`.
    def rewind
      @io.seek(-@fetched, IO::SEEK_CUR) if codec
      start
      0
    end

    # What was read from the IO beyond the end of the gzip data, or nil.
    def unused = (@ahead.dup if codec && @ended && unread_size.zero? && !@ahead.empty?)

    private

    def unread_size = codec && super

    def decode(bytes)
      bytes.force_encoding(codec && @external)
      @internal ? bytes.encode(@internal, **@conversion) : bytes
    end

    def start
      @codec = Codec.decompressor(-MAX_WBITS)
      @ahead = "".b
      @fetched = 0
      @ended = @fault = nil
      discard_unread
      read_header
      @codec.feed(@ahead)
    end

    def fetch
      bytes = @io.respond_to?(:readpartial) ? @io.readpartial(READ_SIZE) : @io.read(READ_SIZE)
      @fetched += bytes.bytesize if bytes
      bytes&.b
    rescue EOFError
      nil
    end

    def raw_bytes(count, error = GzipFile::Error, message = "not in gzip format")
      @ahead << (fetch || refuse(error, message)) while @ahead.bytesize < count
      @ahead.slice!(0, count)
    end

    def raw_text
      searched = 0
      until (length = @ahead.byteindex("\0", searched))
        searched = @ahead.bytesize
        @ahead << (fetch || refuse(GzipFile::Error, "not in gzip format"))
      end
      raw_bytes(length + 1).chop
    end

    def refuse(error, message, input = @ahead)
      @fault = error.new(message)
      @fault.instance_variable_set(:@input, input) unless input.empty?
      raise @fault
    end

    def read_header
      fields = raw_bytes(10)
      magic, method, flags, @mtime, effort, @os_code = fields.unpack("a2CCVCC")
      refuse(GzipFile::Error, "not in gzip format", fields + @ahead) unless magic == MAGIC
      refuse(GzipFile::Error, "unsupported compression method") unless method == DEFLATED
      refuse(GzipFile::Error, format("unknown flags 0x%02x", flags)) if flags.anybits?(FLAGS[:unknown])
      @level = EFFORTS.key(effort) || 6
      raw_bytes(raw_bytes(2).unpack1("v")) if flags.anybits?(FLAGS[:extra])
      @name = raw_text if flags.anybits?(FLAGS[:name])
      @comment = raw_text if flags.anybits?(FLAGS[:comment])
      raw_bytes(2) if flags.anybits?(FLAGS[:header_crc])
    end

    def next_chunk
      raise @fault if @fault

      output = "".b
      while output.empty? && !@ended
        case outcome = codec.run(output, SYNC_FLUSH, OUTPUT_SIZE)
        when :end then read_footer
        when :needs_input then codec.feed(fetch || refuse(NoFooter, "footer is not found", "")) if output.empty?
        when String then refuse(DataError, outcome, "")
        end
      end
      output unless output.empty?
    end

    def read_footer
      @ahead = codec.take_input
      checksum, length = raw_bytes(8, NoFooter, "footer is not found").unpack("VV")
      refuse(CRCError, "invalid compressed data -- crc error") unless checksum == crc
      refuse(LengthError, "invalid compressed data -- length error") unless length == total_out & 0xFFFF_FFFF
      @ended = true
    end

    def conclude = nil
  end
end
