module Net
  # A request with any method. Net::HTTP::Get and its kin are simpler to make.
  class HTTPGenericRequest
    include HTTPHeader

    # A body up to this size is sent together with the header.
    PIECE = 65_536
    private_constant :PIECE

    # The method, such as `"GET"`, the path with its query, and the URI if the request was made from one.
    attr_reader :method, :path, :uri

    # Whether a compressed response is decompressed, which it is unless the script sets Accept-Encoding or Range.
    attr_reader :decode_content

    # The body as a String, or an IO to read it from.
    attr_reader :body, :body_stream

    def initialize(method, has_body, response_has_body, target, headers = nil)
      @method = method
      @request_has_body = has_body
      @response_has_body = response_has_body
      @path = target.is_a?(URI::Generic) ? adopt_uri(target) : checked_path(target)
      initialize_http_header(headers)
      unless key?("accept-encoding") || key?("range")
        self["accept-encoding"] = "gzip;q=1.0,deflate;q=0.6,identity;q=0.3"
        @decode_content = response_has_body
      end
      @decode_content ||= false
      self["accept"] ||= "*/*"
      self["user-agent"] ||= "Ruby"
      self["host"] ||= @uri.port == @uri.default_port ? @uri.host : "#{@uri.host}:#{@uri.port}" if @uri
    end

    def inspect = "#<#{self.class} #{@method}>"

    def []=(name, value)
      @decode_content = false if name.to_s.casecmp?("accept-encoding")
      super
    end

    # Whether this kind of request has a body.
    def request_body_permitted? = @request_has_body

    # Whether the response to this kind of request has a body.
    def response_body_permitted? = @response_has_body

    def body_exist?
      warn "Net::HTTPRequest#body_exist? is obsolete; use response_body_permitted?", uplevel: 1 if $VERBOSE
      response_body_permitted?
    end

    def body=(text)
      @body_stream = @body_data = nil
      @body = text
    end

    def body_stream=(io)
      @body = @body_data = nil
      @body_stream = io
    end

    def set_body_internal(text)
      raise ArgumentError, "both of body argument and HTTPRequest#body set" if text && (@body || @body_stream)

      self.body = text || "" if text || request_body_permitted? && !(@body || @body_stream || @body_data)
    end

    # Writes the request to a Net::BufferedIO.
    def exec(socket, version, path)
      line = "#{@method} #{path} HTTP/#{version}"
      raise ArgumentError, "A Request-Line must not contain CR or LF" if line_break?(line)

      pieces = @body_data ? form_pieces : [@body || @body_stream].compact
      declare_length(pieces) unless pieces.empty?
      head = "#{line}\r\n".b
      each_capitalized { |name, value| head << name.b << ": " << value.b << "\r\n" }
      head << "\r\n"
      return socket.write(head << @body.b) if @body && @body.bytesize <= PIECE && !key?("expect")

      socket.write(head)
      wait_for_continue(socket, version) unless pieces.empty?
      write_body(socket, pieces)
    end

    def update_uri(address, port, use_ssl)
      return unless @uri

      scheme = use_ssl ? "https" : "http"
      host = self["host"] ? self["host"].sub(/:\d*\z/, "") : @uri.host || address
      return if @uri.scheme == scheme && @uri.host == host && @uri.port == port

      @uri = (use_ssl ? URI::HTTPS : URI::HTTP).new(scheme, @uri.userinfo, host, port, nil, @uri.path, nil, @uri.query, nil)
    end

    private

    def adopt_uri(uri)
      raise ArgumentError, "not an HTTP URI" unless uri.is_a?(URI::HTTP)
      raise ArgumentError, "no host component for URI" if uri.host.to_s.empty?

      @uri = uri.dup
      checked_path(uri.request_uri)
    end

    def checked_path(path)
      raise ArgumentError, "no HTTP request path given" unless path
      raise ArgumentError, "HTTP request path is empty" if path.empty?

      path.dup
    end

    def declare_length(pieces)
      delete("transfer-encoding") if @body
      if @body_stream
        raise ArgumentError, "Content-Length not given and Transfer-Encoding is not `chunked'" unless content_length || chunked?
      elsif !chunked?
        pieces.map! { it.is_a?(String) || it.respond_to?(:size) && it.respond_to?(:pos) ? it : it.read }
        self.content_length = pieces.sum { it.is_a?(String) ? it.bytesize : it.size - it.pos }
      end
    end

    def wait_for_continue(socket, version)
      return unless version >= "1.1" && lists?("expect", "100-continue") && socket.ready?(socket.continue_timeout || socket.read_timeout)

      response = HTTPResponse.read_new(socket)
      throw :response, response unless response.is_a?(HTTPInformation)
    end

    def write_body(socket, pieces)
      is_chunked = chunked?
      emit = ->(bytes) { socket.write(is_chunked ? "#{bytes.bytesize.to_s(16)}\r\n".b << bytes.b << "\r\n" : bytes) unless bytes.empty? }
      pieces.each do |piece|
        next emit.call(piece) if piece.is_a?(String)

        buffer = "".b
        while (bytes = read_piece(piece, buffer))
          emit.call(bytes)
        end
      end
      socket.write("0\r\n\r\n") if is_chunked && pieces.any?
    end

    def read_piece(io, buffer)
      io.respond_to?(:readpartial) ? io.readpartial(PIECE, buffer) : io.read(PIECE, buffer)
    rescue EOFError
      nil
    end

    # The strings and the IOs that make up a form.
    def form_pieces
      return [URI.encode_www_form(@body_data)] unless content_type.casecmp?("multipart/form-data")

      boundary = @form_option[:boundary] || Random.urandom(24).unpack1("H*")
      set_content_type(content_type, boundary:)
      parts = @body_data.flat_map do |name, value, options|
        ["--#{boundary}\r\n#{part_header(name, value, options || {})}\r\n", value.respond_to?(:read) ? value : value.to_s, "\r\n"]
      end
      parts << "--#{boundary}--\r\n"
    end

    def part_header(name, value, options)
      filename = options.fetch(:filename) { File.basename(value.to_path) if value.respond_to?(:to_path) && value.to_path }
      disposition = "Content-Disposition: form-data; name=#{quoted(name)}"
      return "#{disposition}\r\n" unless filename

      "#{disposition}; filename=#{quoted(filename)}\r\nContent-Type: #{field_values(options[:content_type] || "application/octet-stream").first}\r\n"
    end

    def quoted(text)
      raise ArgumentError, "a form field's name or file name cannot include CR/LF" if line_break?(text.to_s)

      text = @form_option[:charset] ? text.to_s.encode(@form_option[:charset], fallback: -> { "&##{it.ord};" }) : text.to_s
      "\"#{text.b.gsub(/["\\]/) { "\\#{it}" }}\"".b
    end
  end
end
