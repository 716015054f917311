# frozen_string_literal: true

module URI
  ESCAPES = (0..255).to_h { [it.chr.b, format("%%%02X", it)] }.freeze
  private_constant :ESCAPES

  class << self
    # Encodes a value for any part of a URI, after converting it to `encoding` if that is given.
    def encode_uri_component(value, encoding = nil)
      text = value.to_s
      if encoding && text.encoding != Encoding::BINARY && Encoding.find(encoding) != Encoding::BINARY
        text = text.encode(Encoding::UTF_8, invalid: :replace, undef: :replace).scrub
        text = text.encode(encoding, fallback: -> { "&##{it.ord};" })
      end
      text.b.gsub(/[^*\-.0-9A-Z_a-z]/n, ESCAPES).force_encoding(Encoding::US_ASCII)
    end

    # Decodes what `encode_uri_component` gives.
    def decode_uri_component(text, encoding = Encoding::UTF_8)
      raise ArgumentError, "invalid %-encoding (#{text})" if text.b.match?(/%(?!\h\h)/n)

      decode_bytes(text).force_encoding(encoding)
    end

    # Encodes a value for a form, with `+` for a space.
    def encode_www_form_component(value, encoding = nil) = encode_uri_component(value, encoding).gsub("%20", "+")

    # Decodes what `encode_www_form_component` gives.
    def decode_www_form_component(text, encoding = Encoding::UTF_8)
      raise ArgumentError, "invalid %-encoding (#{text})" if text.b.match?(/%(?!\h\h)/n)

      decode_bytes(text.b.tr("+", " ")).force_encoding(encoding)
    end

    # Returns the query for a hash or for pairs. An array value repeats its name.
    #
    #   URI.encode_www_form(q: "a b", tag: [1, 2])  # => "q=a+b&tag=1&tag=2"
    def encode_www_form(fields, encoding = nil)
      encoded = fields.map do |name, value|
        name = encode_www_form_component(name, encoding)
        next name if value.nil?

        values = value.respond_to?(:to_ary) ? value.to_ary : [value]
        values.map { "#{name}=#{encode_www_form_component(it, encoding)}" unless it.nil? }.join("&")
      end
      encoded.join("&")
    end

    # Returns the pairs of a query. With `use__charset_`, a field named `_charset_` gives the encoding.
    def decode_www_form(query, encoding = Encoding::UTF_8, separator: "&", use__charset_: false, isindex: false)
      raise ArgumentError, "the input of #{name}.#{__method__} must be ASCII only string" unless query.ascii_only?

      encoding = Encoding.find(encoding)
      query = "=#{query}" if isindex && !query.empty? && !query.partition(separator).first.include?("=")
      pairs = query.each_line(separator).map do |field|
        field.delete_suffix(separator).partition("=").values_at(0, 2).map { decode_bytes(it.tr("+", " ")) }
      end
      encoding = pairs.assoc("_charset_")&.then { get_encoding(it.last) } || encoding if use__charset_
      pairs.each { |pair| pair.each { it.force_encoding(encoding).scrub! } }
    end

    # Returns the encoding that a web page means by a label, or nil.
    def get_encoding(label)
      case (label = label.to_str.strip.downcase)
      when "utf8", "unicode-1-1-utf-8", /\Autf-16/ then Encoding::UTF_8
      when "ascii", "us-ascii", "latin1", "l1", "iso-8859-1" then Encoding::Windows_1252
      when "shift_jis", "shift-jis", "x-sjis", "ms_kanji" then Encoding::Windows_31J
      else Encoding.list.find { |encoding| encoding.names.first(2).any? { it.casecmp?(label) } } || (Encoding::Windows_31J if label == "sjis")
      end
    end

    private

    def decode_bytes(text) = text.b.gsub(/%\h\h/n) { it[1, 2].hex.chr }
  end
end
