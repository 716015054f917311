# frozen_string_literal: true

module URI
  # Splits, finds and escapes URIs.
  class Parser
    PLAIN = /[\w\-.~!$&'()*+,;=]|%\h\h/

    # What each component may hold.
    COMPONENTS = {
      scheme: /[A-Za-z][A-Za-z0-9+\-.]*/,
      userinfo: /(?:#{PLAIN}|:)*+/,
      host: /\[[\w:.%~\-]+\]|(?:#{PLAIN})*+/,
      port: /\d*/,
      path: %r{(?:#{PLAIN}|[:@/])*+},
      query: /[^#]*/,
      fragment: %r{(?:#{PLAIN}|[:@/?])*+}
    }.freeze

    REFERENCE = COMPONENTS.then do |part|
      authority = "//(?:(#{part[:userinfo]})@)?(#{part[:host]})(?::(#{part[:port]}))?(?=[/?#]|\\z)"
      /\A(?:(#{part[:scheme]}):)?(?:#{authority}|(?!\/\/))(#{part[:path]})(?:\?(#{part[:query]}))?(?:#(#{part[:fragment]}))?\z/
    end
    UNSAFE = %r{[^\w\-.!~*'();/?:@&=+$,\[\]]}
    private_constant :PLAIN, :REFERENCE

    # Returns the nine parts of a URI.
    def split(text)
      text = String.try_convert(text) || raise(InvalidURIError, "bad URI (is not URI?): #{text.inspect}")
      raise InvalidURIError, "URI must be ascii only #{text.dump}" unless text.ascii_only?

      match = REFERENCE.match(text) or raise InvalidURIError, "bad URI (is not URI?): #{text.inspect}"
      scheme, userinfo, host, port, path, query, fragment = match.captures
      is_opaque = scheme && host.nil? && path.match?(%r{\A[^/]})
      is_opaque ? [scheme, *[nil] * 5, [path, query].compact.join("?"), nil, fragment] : [scheme, userinfo, host, port, nil, path, nil, query, fragment]
    end

    # Returns the URI for a string.
    def parse(text) = URI.for(*split(text))

    # Resolves each reference against what comes before it.
    def join(*references) = references.drop(1).inject(URI(references.first), :merge)

    # Returns a pattern that finds URIs, with any scheme or with one of these.
    def make_regexp(schemes = nil)
      scheme = schemes ? /(?=(?i:#{Regexp.union(schemes).source}):)#{COMPONENTS[:scheme]}/ : COMPONENTS[:scheme]
      %r{#{scheme}:(?:[\w\-.!~*'();/?:@&=+$,\[\]]|%\h\h)*(?:\#(?:[\w\-.!~*'();/?:@&=+$,]|%\h\h)*)?}
    end

    # Returns or yields the URIs in a text.
    def extract(text, schemes = nil, &block) = text.scan(make_regexp(schemes)).then { block ? it.each(&block) && nil : it }

    # Percent-encodes the characters that match `unsafe`, or that are in it if it is a string.
    def escape(text, unsafe = UNSAFE)
      unsafe = Regexp.union(unsafe.chars) if unsafe.is_a?(String)
      text.gsub(unsafe) { |character| character.bytes.map { format("%%%02X", it) }.join }.force_encoding(Encoding::US_ASCII)
    end

    # Decodes percent-encoded bytes.
    def unescape(text)
      text.b.gsub(/%\h\h/n) { it[1, 2].hex.chr }.force_encoding(text.encoding == Encoding::US_ASCII ? Encoding::UTF_8 : text.encoding)
    end
  end

  RFC2396_Parser = RFC3986_Parser = Parser
end
