class IO
  # IO's reading methods, for a class whose bytes arrive in chunks. The class defines `next_chunk`, which gives a binary
  # string or nil at the end, and `external_encoding`, and calls `discard_unread` before the first read.
  module ChunkReading
    attr_accessor :lineno

    def read(length = nil, buffer = nil)
      raise ArgumentError, "negative length #{length} given" if length&.negative?

      nil while (length.nil? || unread_size < length) && fill
      bytes = length ? take_bytes(length) : decode(take_bytes(unread_size))
      bytes = buffer.replace(length ? bytes.force_encoding(buffer.encoding) : bytes) if buffer
      bytes unless bytes.empty? && length&.positive?
    end

    def readpartial(limit, buffer = nil)
      raise ArgumentError, "negative length #{limit} given" if limit.negative?

      if limit.positive? && eof?
        buffer&.clear
        raise EOFError, "end of file reached"
      end
      buffer ? buffer.replace(take_bytes(limit).force_encoding(buffer.encoding)) : take_bytes(limit)
    end

    def eof?
      fill or return true while unread_size.zero?
      false
    end
    alias eof eof?

    def getbyte = (take_bytes(1).getbyte(0) unless eof?)

    def getc = (decode(take_bytes(whole_characters(1))) unless eof?)

    def gets(separator = $/, limit = nil, chomp: false)
      newline = @unread.byteindex("\n", @start) if separator == "\n" && limit.nil?
      return next_record(separator, limit, chomp) unless newline

      # The usual case: a whole line has already arrived.
      line = @unread.byteslice(@start, newline + 1 - @start)
      @start = newline + 1
      @lineno += 1
      decode(chomp ? line.chomp : line)
    end

    def readbyte = getbyte || raise(EOFError, "end of file reached")

    def readchar = getc || raise(EOFError, "end of file reached")

    def readline(...) = gets(...) || raise(EOFError, "end of file reached")

    def readlines(*, **) = each_line(*, **).to_a

    def each_line(separator = $/, limit = nil, chomp: false)
      return enum_for(__method__, separator, limit, chomp:) unless block_given?
      raise ArgumentError, "invalid limit: 0 for each_line" if separator == 0 || limit == 0

      while (line = gets(separator, limit, chomp:))
        yield line
      end
      self
    end
    alias each each_line

    def each_byte
      return enum_for(__method__) unless block_given?

      yield getbyte until eof?
    end

    def each_char
      return enum_for(__method__) unless block_given?

      yield getc until eof?
    end

    def ungetbyte(byte)
      raise TypeError, "no implicit conversion from nil to integer" if byte.nil?

      ungetc(byte.is_a?(String) ? byte.byteslice(0, 1) : [byte].pack("C"))
    end

    def ungetc(text)
      return ungetbyte(text) if text.is_a?(Integer)

      @unread = "".b.replace(text).b << take_bytes(unread_size)
      @start = 0
      nil
    end

    private

    def discard_unread
      @unread = "".b
      @start = @lineno = 0
    end

    def unread_size = @unread.bytesize - @start

    def fill
      chunk = next_chunk or return false
      @unread = take_bytes(unread_size) if @start > 0
      @start = 0
      @unread = @unread.empty? ? chunk : @unread << chunk
    end

    def take_bytes(count)
      bytes = @unread.byteslice(@start, count)
      @start += bytes.bytesize
      bytes
    end

    def decode(bytes) = bytes.force_encoding(external_encoding)

    def next_record(separator, limit, chomp)
      separator, limit = $/, separator if separator.is_a?(Integer)
      return decode("".b) if limit == 0

      paragraphs = separator == ""
      skip_newlines if paragraphs
      return if eof?

      separator = paragraphs ? "\n\n" : separator
      line = take_bytes(line_length(separator, (limit unless limit&.negative?)))
      skip_newlines if paragraphs
      @lineno += 1
      line = line.chomp(separator.b) if chomp && separator && line.end_with?(separator.b)
      decode(line)
    end

    def skip_newlines = (@start += 1 while !eof? && @unread.getbyte(@start) == 10)

    def line_length(separator, limit)
      separator = separator.b if separator && !separator.ascii_only?
      searched = 0
      while true
        found = separator && @unread.byteindex(separator, @start + searched)
        length = found && found - @start + separator.bytesize
        return whole_characters(limit) if limit && (length || unread_size) >= limit
        return length if length

        searched = [unread_size - separator.bytesize, 0].max if separator
        return unread_size unless fill
      end
    end

    # The first length from `count` on that does not cut a character in two.
    def whole_characters(count)
      longer = (count..count + 3).find do |length|
        nil while unread_size < length && fill
        @unread.byteslice(@start, length).force_encoding(external_encoding)[-1].valid_encoding?
      end
      longer || count
    end
  end
end
