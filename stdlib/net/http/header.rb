module Net
  # The header fields of a request or a response. Their names ignore case, and each may have several values.
  module HTTPHeader
    MAX_KEY_LENGTH = 1024
    MAX_FIELD_LENGTH = 65_536

    # Replaces all the fields.
    def initialize_http_header(fields)
      @header = {}
      fields&.each do |name, value|
        warn "net/http: duplicated HTTP header: #{name}", uplevel: 3 if $VERBOSE && key?(name)
        next $VERBOSE && warn("net/http: nil HTTP header: #{name}", uplevel: 3) if value.nil?

        value = value.strip
        raise ArgumentError, "too long (#{name.to_s.bytesize} bytes) header: #{name[0, 30].inspect}..." if name.to_s.bytesize > MAX_KEY_LENGTH
        raise ArgumentError, "header #{name} has too long field value: #{value.bytesize}" if value.bytesize > MAX_FIELD_LENGTH
        raise ArgumentError, "header #{name} has field value #{value.inspect}, this cannot include CR/LF" if line_break?(value)

        @header[field_name(name)] = [value]
      end
    end

    # The number of fields.
    def size = @header.size
    alias length size

    # A field's values, joined by commas, or nil.
    def [](name) = @header[name.to_s.downcase]&.join(", ")

    # Sets a field to a value or to several, or removes it for nil. A line break raises ArgumentError.
    def []=(name, value)
      value ? @header[field_name(name)] = field_values(value) : delete(name)
    end

    # Adds to a field's values.
    def add_field(name, value)
      values = field_values(value)
      (@header[field_name(name)] ||= []).concat(values)
    end

    # A field's values, or nil.
    def get_fields(name) = @header[name.to_s.downcase]&.dup

    # A field's values, joined by commas. A missing one is treated as Hash#fetch treats it.
    def fetch(name, *default, &)
      values = @header.fetch(name.to_s.downcase, *default, &)
      values.is_a?(Array) ? values.join(", ") : values
    end

    # Whether there is such a field.
    def key?(name) = @header.key?(name.to_s.downcase)

    # Removes a field, and returns its values.
    def delete(name) = @header.delete(name.to_s.downcase)

    # Each name in lower case, with an array of its values.
    def to_hash = @header.dup

    # Passes each name in lower case, and its joined values, to the block.
    def each_header
      return enum_for(__method__) { size } unless block_given?

      @header.each { |name, values| yield name, values.join(", ") }
    end
    alias each each_header

    # The same, with names such as `Content-Type`.
    def each_capitalized
      return enum_for(__method__) { size } unless block_given?

      @header.each { |name, values| yield capitalize(name), values.join(", ") }
    end
    alias canonical_each each_capitalized

    # Passes each name in lower case to the block.
    def each_name(&block) = block ? @header.each_key(&block) : enum_for(__method__) { size }
    alias each_key each_name

    # Passes each name, such as `Content-Type`, to the block.
    def each_capitalized_name = block_given? ? @header.each_key { yield capitalize(it) } : enum_for(__method__) { size }

    # Passes each field's joined values to the block.
    def each_value = block_given? ? @header.each_value { yield it.join(", ") } : enum_for(__method__) { size }

    # The byte ranges that Range asks for, or nil.
    def range
      text = self["range"] or return
      list = text[/\Abytes=(.*)\z/, 1] or raise HTTPHeaderSyntaxError, "invalid syntax for byte-ranges-specifier: '#{text}'"
      ranges = list.split(",").map(&:strip).reject(&:empty?).map { byte_range(it) }
      raise HTTPHeaderSyntaxError, "only one suffix-byte-range-spec with zero suffix-length" if list.strip == "-0"

      ranges
    end

    # Asks for a range of bytes, for `length` bytes from an offset, or for the first or, if it is negative, the last so many.
    def set_range(range, length = nil)
      return delete("range") && nil unless range

      range = range...(range + length) if length
      self["range"] = "bytes=#{range_text(range)}"
      range
    end
    alias range= set_range

    # The Content-Length, or nil.
    def content_length
      text = self["content-length"] or return
      Integer(text[/\d+/] || raise(HTTPHeaderSyntaxError, "wrong Content-Length format"), 10)
    end

    def content_length=(length)
      self["content-length"] = length&.to_i
    end

    # Whether the body is sent in chunks.
    def chunked? = lists?("transfer-encoding", "chunked")

    # The range of bytes that Content-Range gives, or nil.
    def content_range
      text = self["content-range"] or return
      match = text.match(%r{\A\s*(\w+)\s+(\d+)-(\d+)/(\d+|\*)}) or raise HTTPHeaderSyntaxError, "wrong Content-Range format"
      match[2].to_i..match[3].to_i if match[1] == "bytes"
    end

    # The number of bytes in `content_range`, or nil.
    def range_length = content_range&.size

    # The media type without its parameters, such as `"text/html"`, or nil.
    def content_type = main_type && [main_type, sub_type].compact.join("/")

    # The `"text"` of `"text/html"`, or nil.
    def main_type = media_type&.then { it.first.to_s }

    # The `"html"` of `"text/html"`, or nil.
    def sub_type = media_type&.at(1)

    # The parameters of the media type, such as its charset.
    def type_params = self["content-type"].to_s.split(";").drop(1).to_h { it.partition("=").values_at(0, 2).map(&:strip) }

    # Sets the media type and its parameters.
    def set_content_type(type, parameters = {})
      self["content-type"] = [type, *parameters.map { |name, value| "#{name}=#{value}" }].join("; ")
    end
    alias content_type= set_content_type

    # Makes the body the encoded fields of a form.
    def set_form_data(fields, separator = "&")
      self.body = URI.encode_www_form(fields).gsub("&", separator)
      self.content_type = "application/x-www-form-urlencoded"
    end
    alias form_data= set_form_data

    # Makes the body a form, which for `"multipart/form-data"` may have files. Each field is a name, a String or an IO,
    # and perhaps a Hash with `filename:` and `content_type:`. The options are `boundary:` and `charset:`.
    def set_form(fields, type = "application/x-www-form-urlencoded", options = {})
      raise ArgumentError, "invalid enctype: #{type}" unless type.match?(%r{\A(application/x-www-form-urlencoded|multipart/form-data)\z}i)

      self.body = nil
      @body_data = fields
      @form_option = options
      self.content_type = type
    end

    # Sets Authorization from a name and a password.
    def basic_auth(user, password) = self["authorization"] = basic_encode(user, password)

    # Sets Proxy-Authorization from a name and a password.
    def proxy_basic_auth(user, password) = self["proxy-authorization"] = basic_encode(user, password)

    # Whether the connection is to be closed after this message.
    def connection_close? = lists?("connection", "close") || lists?("proxy-connection", "close")

    # Whether the connection is asked to stay open.
    def connection_keep_alive? = lists?("connection", "keep-alive") || lists?("proxy-connection", "keep-alive")

    private

    def line_break?(text) = text.b.match?(/[\r\n]/)

    def field_name(name)
      name = name.to_s.downcase
      line_break?(name) ? raise(ArgumentError, "header field name cannot include CR/LF") : name
    end

    def field_values(value)
      return value.flat_map { field_values(it) } if value.is_a?(Enumerable)

      line_break?(value.to_s) ? raise(ArgumentError, "header field value cannot include CR/LF") : [value.to_s]
    end

    def capitalize(name) = name.split("-", -1).map(&:capitalize).join("-")

    def lists?(name, token) = @header[name]&.any? { |value| value.split(",").any? { it.strip.casecmp(token) == 0 } } || false

    def media_type = self["content-type"]&.then { it[/[^;]*/].split("/").map(&:strip) }

    def basic_encode(user, password) = "Basic #{["#{user}:#{password}"].pack("m0")}"

    def byte_range(text)
      case text
      when /\A(\d+)-(\d+)\z/
        raise HTTPHeaderSyntaxError, "last-byte-pos MUST greater than or equal to first-byte-pos but '#{text}'" if $1.to_i > $2.to_i

        $1.to_i..$2.to_i
      when /\A\d+-\z/, /\A-\d+\z/ then text.to_i..-1
      else raise HTTPHeaderSyntaxError, "invalid byte-range-spec: '#{text}'"
      end
    end

    def range_text(range)
      return range.positive? ? "0-#{range.to_i - 1}" : "-#{-range.to_i}" if range.is_a?(Numeric)
      raise TypeError, "Range/Integer is required" unless range.is_a?(Range)

      first = range.begin
      last = range.end ? range.end - (range.exclude_end? ? 1 : 0) : -1
      return first.negative? ? first.to_s : "#{first}-" if last == -1
      raise HTTPHeaderSyntaxError, "range.first is negative" if first.negative?
      raise HTTPHeaderSyntaxError, "range.last is negative" if last.negative?
      raise HTTPHeaderSyntaxError, "must be .first < .last" if first > last

      "#{first}-#{last}"
    end
  end
end
