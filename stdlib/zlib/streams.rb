module Zlib
  # What Deflate and Inflate share: input goes in by pieces, and the output waits until it is asked for.
  class ZStream
    PIECE = 16_384
    private_constant :PIECE

    # Ends the stream and returns the rest of the output, or gives that to a block in pieces.
    def finish(&)
      run(FINISH, &)
      flush_next_out(&)
    end

    # Returns the output so far, or gives it to a block.
    def flush_next_out
      codec
      output, @output = @output, "".b
      return output unless block_given?

      yield output
      nil
    end

    # Returns the input that has not been used.
    def flush_next_in = codec.take_input

    # The number of bytes of input that have not been used.
    def avail_in = codec.waiting

    # The room in the output buffer, which grows as it is needed.
    def avail_out = codec && (@room || 0)

    def avail_out=(size)
      @room = codec && Integer(size)
    end

    # The number of bytes taken in.
    def total_in = codec.progress[0]

    # The number of bytes given out.
    def total_out = codec.progress[1]

    # The checksum of the plain bytes so far.
    def adler = codec.progress[2]

    # Always UNKNOWN: no guess is made whether the data is text.
    def data_type = codec && UNKNOWN

    # Whether the end of the data has been reached.
    def finished? = codec && @finished
    alias stream_end? finished?

    # Frees the stream, which cannot be used again.
    def close = @codec = codec && nil
    alias end close

    # Whether `close` has been called.
    def closed? = @codec.nil?
    alias ended? closed?

    # Forgets all input and output, and starts again.
    def reset
      codec
      start
      nil
    end

    private

    def initialize_copy(_) = raise(NotImplementedError, "rbsub does not support copying a #{self.class}")

    def codec = @codec || raise(Error, "stream is not ready")

    def start
      @codec = new_codec or raise StreamError, "stream error"
      @output = "".b
      @finished = false
    end

    def run(flush, &)
      until finished?
        case outcome = codec.run(@output, flush, (PIECE if block_given?))
        when :full then flush_next_out(&)
        when :end then @finished = true
        when :needs_input then flush == FINISH ? raise(BufError, "buffer error") : break
        when Integer then find_dictionary(outcome)
        else raise outcome == "stream error" ? StreamError : DataError, outcome
        end
      end
    end

    # With a block, a last short piece waits until the stream has ended.
    def result(&) = (flush_next_out(&) if finished? || !block_given?)
  end

  # Compresses a stream of bytes.
  #
  #   deflater = Zlib::Deflate.new
  #   deflater << "one " << "two"
  #   Zlib.inflate(deflater.finish)  # => "one two"
  class Deflate < ZStream
    END_OF_BLOCK = 5
    private_constant :END_OF_BLOCK

    # Compresses a whole string.
    def self.deflate(text, level = nil, &) = new(level).deflate("".b.replace(text), FINISH, &)

    # Negative `window_bits` ask for raw data with no header, and 16 more than usual for the gzip format.
    def initialize(level = nil, window_bits = nil, memory_level = nil, strategy = nil)
      @settings = [level || DEFAULT_COMPRESSION, window_bits || MAX_WBITS, memory_level || DEF_MEM_LEVEL, strategy || DEFAULT_STRATEGY]
      start
    end

    # Adds input and returns the output so far. nil ends the stream.
    def deflate(text, flush = NO_FLUSH, &)
      add(text, flush || NO_FLUSH, &)
      result(&)
    end

    # Adds input, and keeps the output for later.
    def <<(text)
      add(text, NO_FLUSH)
      self
    end

    # Returns enough output for all the input so far to be decompressed.
    def flush(flush = SYNC_FLUSH, &)
      run(flush || SYNC_FLUSH, &)
      result(&)
    end

    # Changes the level for the input that follows. The strategy becomes the default one.
    def params(level, _strategy)
      run(END_OF_BLOCK)
      raise StreamError, "stream error" unless codec.use_level(level || DEFAULT_COMPRESSION)
    end

    # Gives text that the input is likely to resemble. Decompressing needs the same text.
    def set_dictionary(dictionary)
      codec.use_dictionary(dictionary) ? dictionary : raise(StreamError, "stream error")
    end

    private

    def new_codec = Codec.compressor(*@settings)

    def add(text, flush, &)
      return run(FINISH, &) if text.nil?
      raise StreamError, "stream error" if finished? && text != ""

      codec.feed(text)
      run(flush, &)
    end
  end

  # Decompresses a stream of bytes. Whatever follows the compressed data is passed through as it is.
  #
  #   Zlib::Inflate.new.inflate(Zlib.deflate("text"))  # => "text"
  class Inflate < ZStream
    # Decompresses a whole string.
    def self.inflate(data, &) = new.send(:whole, data, &)

    # Negative `window_bits` ask for raw data, 16 more than usual for gzip, and 32 more for either gzip or zlib.
    def initialize(window_bits = nil)
      @window_bits = window_bits || MAX_WBITS
      @dictionaries = {}
      start
    end

    # Adds input and returns the output so far, in `buffer` if there is one. nil ends the stream.
    def inflate(data, buffer: nil, &)
      raise TypeError, "buffer keyword must be a string" unless buffer.nil? || buffer.is_a?(String)

      was_finished = finished?
      codec.feed(data) unless data.nil?
      run(data.nil? ? FINISH : SYNC_FLUSH, &)
      output = was_finished && data ? "".b : result(&)
      pass_through
      buffer && output ? buffer.replace(output) : output
    end

    # Adds input, and keeps the output for later.
    def <<(data)
      codec.feed(data) unless data.nil?
      run(data.nil? ? FINISH : SYNC_FLUSH)
      pass_through
      self
    end

    # Gives the dictionary that the data was compressed with, after NeedDict has been raised.
    def set_dictionary(dictionary)
      raise DataError, "data error" unless codec.use_dictionary(dictionary)

      run(SYNC_FLUSH)
      dictionary
    end

    # Gives a dictionary that the data may turn out to need.
    def add_dictionary(dictionary)
      @dictionaries[Zlib.adler32(dictionary)] = dictionary
      nil
    end

    def sync(_data) = raise(NotImplementedError, "rbsub does not support Zlib::Inflate#sync")

    def sync_point? = raise(NotImplementedError, "rbsub does not support Zlib::Inflate#sync_point?")

    private

    def whole(data, &)
      codec.feed(data)
      finish(&)
    end

    def new_codec = Codec.decompressor(@window_bits)

    def pass_through = (@output << codec.take_input if finished?)

    def find_dictionary(checksum)
      codec.use_dictionary(@dictionaries.fetch(checksum) { raise NeedDict, "need dictionary" }) or raise DataError, "data error"
    end
  end
end
