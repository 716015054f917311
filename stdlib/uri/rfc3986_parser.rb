# frozen_string_literal: true

module URI
  # Splits URIs by the grammar of RFC 3986. It is the default parser.
  class RFC3986_Parser
    # An unreserved character, a sub-delimiter or an escape.
    plain = "[\\w\\-.~!$&'()*+,;=]|%\\h\\h"

    SCHEME = /[A-Za-z][A-Za-z0-9+\-.]*+/
    USERINFO = /(?:#{plain}|:)*+/
    HOST = /\[[\w:.~!$&'()*+,;=\-]++\]|(?:#{plain})*+/
    SEG = %r{(?:#{plain}|[:@/])}
    FRAGMENT = %r{(?:#{plain}|[:@/?])*+}

    authority = "//(?:(#{USERINFO})@)?(#{HOST})(?::(\\d*+))?(?=[/?#]|\\z)"
    REFERENCE = %r{\A(?:(#{SCHEME}):|(?![^/?#:]*+:))(?:#{authority}|(?!//))(#{SEG}*+)(?:\?([^#]*+))?(?:\#(#{FRAGMENT}))?\z}
    private_constant :REFERENCE

    # Returns a pattern for each component.
    def regexp = (@regexp || RFC3986_Parser.patterns)

    # The patterns that all these parsers share, which are made when one is first asked for.
    def self.patterns
      @patterns ||= {
        SCHEME: /\A#{SCHEME}\z/, USERINFO: /\A#{USERINFO}\z/, HOST: /\A#{HOST}\z/, ABS_PATH: %r{\A/#{SEG}*+\z},
        REL_PATH: %r{\A(?!/)#{SEG}++\z}, QUERY: /\A#{FRAGMENT}\z/, FRAGMENT: /\A#{FRAGMENT}\z/,
        OPAQUE: %r{\A(?:[^/].*)?\z}, PORT: /\A[\t\n\f\r ]*+\d*[\t\n\f\r ]*\z/
      }.freeze
    end

    # Returns whether a host in brackets holds an IPv6 address, or an address of a future kind.
    def self.address_literal?(host)
      address = host[1..-2]
      return true if address.match?(/\Av\h+\../)

      octet = /25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d/
      halves = address.sub(/(?<=:)#{octet}(?:\.#{octet}){3}\z/o, "0:0").split("::", -1)
      groups = halves.flat_map { it.split(":", -1) }
      groups.all?(/\A\h{1,4}\z/) && (halves.size == 1 ? groups.size == 8 : halves.size == 2 && groups.size < 8)
    end

    # Returns the nine parts of a URI.
    def split(text)
      text = String.try_convert(text) || raise(InvalidURIError, "bad URI (is not URI?): #{text.inspect}")
      raise InvalidURIError, "URI must be ascii only #{text.dump}" unless text.ascii_only?

      scheme, userinfo, host, port, path, query, fragment = REFERENCE.match(text)&.captures
      if path.nil? || host&.start_with?("[") && !RFC3986_Parser.address_literal?(host)
        raise InvalidURIError, "bad URI (is not URI?): #{text.inspect}"
      elsif scheme && host.nil? && !path.empty? && !path.start_with?("/")
        [scheme, nil, nil, nil, nil, nil, query ? "#{path}?#{query}" : path, nil, fragment]
      else
        [scheme, userinfo, (host unless scheme.nil? && host == ""), port, nil, path, nil, query, fragment]
      end
    end

    # Returns the URI for a string.
    def parse(text) = URI.for(*split(text), self)

    # Resolves each reference against what comes before it.
    def join(first, *references) = references.inject(URI(first), :merge)

    # The same as on URI::RFC2396_Parser.
    def extract(...) = RFC2396_PARSER.extract(...)

    # The same as on URI::RFC2396_Parser.
    def make_regexp(...) = RFC2396_PARSER.make_regexp(...)

    # The same as on URI::RFC2396_Parser.
    def escape(...) = RFC2396_PARSER.escape(...)

    # The same as on URI::RFC2396_Parser.
    def unescape(...) = RFC2396_PARSER.unescape(...)

    # Returns the class and the address.
    def inspect = to_s
  end
end
