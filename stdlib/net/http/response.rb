module Net
  # A server's reply. Its class tells its status, so `case response when Net::HTTPSuccess` works.
  class HTTPResponse
    include HTTPHeader

    # The most bytes that a header may have, and the most that the trailer after the last chunk may.
    MAX_HEADER_LENGTH = 1 << 20

    # Decompresses what is added to it, and adds that to a destination.
    class Inflater
      EITHER_FORMAT = Zlib::MAX_WBITS + 32

      def initialize(destination)
        @destination = destination
        @stream = Zlib::Inflate.new(EITHER_FORMAT)
      end

      # A gzip body may be several files, one after another.
      def <<(bytes)
        until bytes.empty?
          @stream.reset if @stream.finished?
          @stream.inflate(bytes) { @destination << it unless it.empty? }
          bytes = @stream.flush_next_out
          return tap { @destination << bytes unless bytes.empty? } unless @stream.finished?
        end
        self
      end

      def finish = (@stream.finish unless @stream.total_in.zero?)
    end
    private_constant :Inflater

    class << self
      # Whether this kind of response has a body.
      def body_permitted? = self::HAS_BODY

      # The class of the error that `value` raises.
      def exception_type = self::EXCEPTION_TYPE

      # Reads a status line and a header from a Net::BufferedIO.
      def read_new(socket)
        line = read_line(socket, MAX_HEADER_LENGTH)
        status = line.match(%r{\AHTTP(?:/(\d+\.\d+))?\s+(\d\d\d)(?:\s+(.*))?\z}in) or raise HTTPBadResponse, "wrong status line: #{line.dump}"
        response = response_class(status[2]).new(*status.captures)
        fields = []
        begin
          read_fields(socket, fields)
        rescue EOFError
          response.instance_variable_set(:@is_cut_short, true)
        end
        fields.each { |name, value| response.add_field(name, value) }
        response
      end

      private

      # Gems that make up responses call this by name.
      def response_class(code) = CODE_TO_OBJ[code] || CODE_CLASS_TO_OBJ[code[0]] || HTTPUnknownResponse

      def read_line(socket, limit)
        socket.readuntil("\n", limit:).chomp
      rescue BufferedIO::LineTooLong
        raise HTTPBadResponse, "response header is longer than #{MAX_HEADER_LENGTH} bytes"
      end

      def read_fields(socket, fields = [])
        room = MAX_HEADER_LENGTH
        until (line = read_line(socket, room)).empty?
          room -= line.bytesize + 2
          next fields.last[1] = "#{fields.last[1]} #{line.strip}".lstrip if fields.any? && line.start_with?(" ", "\t")

          name, value = line.split(":", 2)
          raise HTTPBadResponse, "wrong header line format" if value.nil? || line.chomp.include?("\r")

          fields << [name.strip, value.strip]
        end
        fields
      end
    end

    # The parts of the status line, such as `"1.1"`, `"200"` and `"OK"`.
    attr_reader :http_version, :code, :message
    alias msg message

    # The URI that was asked for, if the request was made from one.
    attr_reader :uri

    # The encoding that the body is given, or true for the one that the response names.
    attr_reader :body_encoding

    # Whether a compressed body is decompressed, and whether one that is cut short is accepted.
    attr_accessor :decode_content, :ignore_eof

    attr_writer :body

    def initialize(http_version, code, message)
      @http_version = http_version
      @code = code
      @message = message
      @header = {}
      @read = @decode_content = @body_encoding = @ignore_eof = false
    end

    def inspect = "#<#{self.class} #{@code} #{@message} readbody=#{@read}>"

    def uri=(uri)
      @uri = uri&.dup
    end

    def body_encoding=(encoding)
      @body_encoding = encoding.is_a?(String) ? Encoding.find(encoding) : encoding
    end

    def code_type = self.class

    def error_type = self.class::EXCEPTION_TYPE

    # Raises the error that goes with this status.
    def error! = raise(error_type.new([@code, @message&.dump].compact.join(" "), self))

    # Raises an error unless the status is 2xx.
    def value = (error! unless is_a?(HTTPSuccess))

    %i[response header read_header].each do |name|
      define_method(name) { tap { warn "Net::HTTPResponse##{name} is obsolete", uplevel: 3 if $VERBOSE } }
    end

    # Runs the block, during which the body can be streamed, and then reads whatever it has not.
    def reading_body(socket, is_allowed)
      @socket = socket
      @body_exist = is_allowed && self.class.body_permitted?
      raise EOFError, "end of file reached" if @is_cut_short && @body_exist && !@ignore_eof

      yield
      body
    ensure
      @socket = nil
    end

    # The whole body, or nil if there is none.
    def body = read_body
    alias entity body

    # Reads the body and returns it. A block, or the `<<` of `destination`, gets it in pieces instead.
    def read_body(destination = nil, &block)
      raise IOError, "#{self.class}#read_body called twice" if @read && (destination || block)
      return @body if @read
      raise ArgumentError, "both arg and block given for HTTP method" if destination && block
      raise IOError, "attempt to read body out of block" if @socket.nil? || @socket.closed?
      raise IOError, "the body was left partly read" if @is_begun

      @is_begun = true
      @body = (transfer(block ? ReadAdapter.new(block) : destination || "".b) if @body_exist)
      @read = true
      label_body if @body_encoding && @body.is_a?(String)
      @body
    end

    private

    def transfer(destination)
      return destination.tap { read_framed(it) } unless @decode_content && !key?("content-range")

      case self["content-encoding"]&.downcase
      when "gzip", "x-gzip", "deflate"
        Inflater.new(destination).tap { read_framed(it) }.finish
        delete("content-encoding")
        self.content_length = destination.bytesize if key?("content-length") && destination.is_a?(String)
      when "none", "identity"
        delete("content-encoding")
        read_framed(destination)
      else read_framed(destination)
      end
      destination
    end

    def read_framed(destination)
      return read_chunks(destination) if chunked?

      length = declared_length || range_length
      length ? @socket.read(length, destination, @ignore_eof) : @socket.read_all(destination)
    end

    def declared_length
      lengths = self["content-length"]&.split(",")&.map(&:strip)&.uniq or return
      raise HTTPHeaderSyntaxError, "wrong Content-Length format" unless lengths in [/\A\d+\z/]

      lengths.first.to_i
    end

    def read_chunks(destination)
      loop do
        line = self.class.__send__(:read_line, @socket, MAX_HEADER_LENGTH)
        size = line[/\A\s*(\h+)\s*(;|\z)/n, 1]&.hex or raise HTTPBadResponse, "wrong chunk size line: #{line}"
        return self.class.__send__(:read_fields, @socket) if size.zero?

        @socket.read(size, destination)
        raise HTTPBadResponse, "chunk is longer than its size" unless @socket.read(2) == "\r\n"
      end
    end

    def label_body
      encoding = @body_encoding == true ? declared_encoding : @body_encoding
      @body.force_encoding(encoding) if encoding
    end

    def declared_encoding
      name = type_params["charset"]&.delete('"')
      name ||= { "\xEF\xBB\xBF" => "UTF-8", "\xFE\xFF" => "UTF-16BE", "\xFF\xFE" => "UTF-16LE" }.find { |mark, _| @body.b.start_with?(mark.b) }&.last
      name ||= @body.byteslice(0, 1024).b[/<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)/in, 1] if content_type&.match?(/html|xml/)
      name && Encoding.find(name)
    rescue ArgumentError
      nil
    end
  end
end
