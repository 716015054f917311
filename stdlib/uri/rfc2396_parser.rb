# frozen_string_literal: true

require "uri/common"

module URI
  # The grammar of RFC 2396.
  module RFC2396_REGEXP
    # The source of a regexp for each rule, with the IPv6 addresses of RFC 2732.
    module PATTERN
      ALPHA = "a-zA-Z"
      ALNUM = "#{ALPHA}\\d".freeze
      HEX = "a-fA-F\\d"
    end
  end

  # Splits, finds and escapes URIs by the older grammar of RFC 2396.
  #
  #   URI::RFC2396_PARSER.escape("a b")  # => "a%20b"
  class RFC2396_Parser
    include RFC2396_REGEXP

    # Each `<NAME>` stands for an earlier rule. The groups of the last two capture the components.
    RULES = {
      ESCAPED: "%[a-fA-F\\d]{2}",
      UNRESERVED: "\\-_.!~*'()a-zA-Z\\d",
      RESERVED: ";/?:@&=+$,\\[\\]",
      DOMLABEL: "(?:[a-zA-Z\\d](?:[-a-zA-Z\\d]*[a-zA-Z\\d])?)",
      TOPLABEL: "(?:[a-zA-Z](?:[-a-zA-Z\\d]*[a-zA-Z\\d])?)",
      HOSTNAME: "(?:[a-zA-Z0-9\\-.]|%\\h\\h)+",
      URIC: "(?:[<UNRESERVED><RESERVED>]|<ESCAPED>)",
      URIC_NO_SLASH: "(?:[<UNRESERVED>;?:@&=+$,]|<ESCAPED>)",
      QUERY: "<URIC>*",
      FRAGMENT: "<URIC>*",
      IPV4ADDR: "\\d{1,3}(?:\\.\\d{1,3}){3}",
      IPV6ADDR: "(?:(?:\\h{1,4}:)*(?:\\h{1,4}|<IPV4ADDR>)|(?:(?:\\h{1,4}:)*\\h{1,4})?::(?:(?:\\h{1,4}:)*(?:\\h{1,4}|<IPV4ADDR>))?)",
      IPV6REF: "\\[<IPV6ADDR>\\]",
      HOST: "(?:<HOSTNAME>|<IPV4ADDR>|<IPV6REF>)",
      PORT: "\\d*",
      HOSTPORT: "<HOST>(?::<PORT>)?",
      USERINFO: "(?:[<UNRESERVED>;:&=+$,]|<ESCAPED>)*",
      PATH_SEGMENTS: "(?:[<UNRESERVED>:@&=+$,;/]|<ESCAPED>)*",
      REG_NAME: "(?:[<UNRESERVED>$,;:@&=+]|<ESCAPED>)+",
      REL_SEGMENT: "(?:[<UNRESERVED>;@&=+$,]|<ESCAPED>)+",
      SCHEME: "[a-zA-Z][\\-+.a-zA-Z\\d]*",
      ABS_PATH: "/<PATH_SEGMENTS>",
      REL_PATH: "<REL_SEGMENT>(?:<ABS_PATH>)?",
      NET_PATH: "//(?:(?:<USERINFO>@)?<HOSTPORT>|<REG_NAME>)(?:<ABS_PATH>)?",
      HIER_PART: "(?:<NET_PATH>|<ABS_PATH>)(?:\\?<QUERY>)?",
      OPAQUE_PART: "<URIC_NO_SLASH><URIC>*",
      ABS_URI: "<SCHEME>:(?:<HIER_PART>|<OPAQUE_PART>)",
      REL_URI: "(?:<NET_PATH>|<ABS_PATH>|<REL_PATH>)(?:\\?<QUERY>)?",
      URI_REF: "(?:<ABS_URI>|<REL_URI>)?(?:\\#<FRAGMENT>)?",
      X_ABS_URI: "(<SCHEME>):(?:(<OPAQUE_PART>)|(?://(?:(?:(?:(<USERINFO>)@)?(<HOST>)(?::(\\d*))?)?|(<REG_NAME>))|(?!//))" \
                 "(<ABS_PATH>)?(?:\\?(<QUERY>))?)(?:\\#(<FRAGMENT>))?",
      X_REL_URI: "(?://(?:(?:(<USERINFO>)@)?(<HOST>)?(?::(\\d*))?|(<REG_NAME>))|(<REL_SEGMENT>))?" \
                 "(<ABS_PATH>)?(?:\\?(<QUERY>))?(?:\\#(<FRAGMENT>))?"
    }.freeze
    private_constant :RULES

    # The source of each rule, and a regexp for each component.
    attr_reader :pattern, :regexp

    # `rules` replaces some of the rules, as in `new(ESCAPED: "%u?\\h+")`.
    def initialize(rules = {})
      @pattern = RULES.each_with_object({}) do |(name, rule), pattern|
        pattern[name] = (rules[name] || rule.gsub(/<(\w+)>/) { pattern.fetch($1.to_sym) }).dup.freeze
      end.freeze
      @regexp = compile.freeze
    end

    # Returns the nine parts of a URI.
    def split(text)
      case text
      when regexp[:ABS_URI] then absolute_parts(text, *$~.captures)
      when regexp[:REL_URI]
        userinfo, host, port, registry, segment, path, query, fragment = $~.captures
        [nil, userinfo, host, port, registry, "#{segment}#{path}", nil, query, fragment]
      else raise InvalidURIError, "bad URI (is not URI?): #{text}"
      end
    end

    # Returns the URI for a string.
    def parse(text) = URI.for(*split(text), self)

    # Resolves each reference against what comes before it.
    def join(first, *references) = references.inject(first.is_a?(String) ? parse(first) : URI(first), :merge)

    # Returns a pattern that finds URIs, with any scheme or with one of these.
    def make_regexp(schemes = nil)
      return regexp[:ABS_URI_REF] unless schemes

      /(?=(?i:#{Regexp.union(*schemes).source}):)#{pattern[:X_ABS_URI]}/x
    end

    # Returns or yields the URIs in a text.
    def extract(text, schemes = nil)
      return [].tap { |found| extract(text, schemes) { found << it } } unless block_given?

      text.scan(make_regexp(schemes)) { yield $& }
      nil
    end

    # Percent-encodes the characters that match `unsafe`, or that are in it if it is a string.
    def escape(text, unsafe = regexp[:UNSAFE])
      unsafe = Regexp.union(unsafe.chars) unless unsafe.is_a?(Regexp)
      text.gsub(unsafe) { |found| found.bytes.map { format("%%%02X", it) }.join }.force_encoding(Encoding::US_ASCII)
    end

    # Decodes percent-encoded bytes.
    def unescape(text, escaped = regexp[:ESCAPED])
      encoding = text.encoding == Encoding::US_ASCII ? Encoding::UTF_8 : text.encoding
      text.b.gsub(escaped) { it[1, 2].hex.chr }.force_encoding(encoding)
    end

    # Returns the class and the address.
    def inspect = to_s

    private

    def compile
      whole = {SCHEME: :SCHEME, USERINFO: :USERINFO, HOST: :HOST, PORT: :PORT, OPAQUE: :OPAQUE_PART, REGISTRY: :REG_NAME,
               ABS_PATH: :ABS_PATH, REL_PATH: :REL_PATH, QUERY: :QUERY, FRAGMENT: :FRAGMENT}
      {
        ABS_URI: /\A\s*+#{pattern[:X_ABS_URI]}\s*\z/x, REL_URI: /\A\s*+#{pattern[:X_REL_URI]}\s*\z/x,
        URI_REF: /#{pattern[:URI_REF]}/, ABS_URI_REF: /#{pattern[:X_ABS_URI]}/x, REL_URI_REF: /#{pattern[:X_REL_URI]}/x,
        ESCAPED: /#{pattern[:ESCAPED]}/, UNSAFE: /[^#{pattern[:UNRESERVED]}#{pattern[:RESERVED]}]/,
        **whole.transform_values { /\A#{pattern[it]}\z/ }
      }
    end

    def absolute_parts(text, scheme, opaque, userinfo, host, port, registry, path, query, fragment)
      raise InvalidURIError, "bad URI (absolute but no path): #{text}" unless opaque || path || host || registry

      [scheme, userinfo, host, port, registry, path || (+"" unless opaque), opaque, query, fragment]
    end
  end

  RFC2396_PARSER = RFC2396_Parser.new
  RFC2396_PARSER.pattern.each { |name, source| RFC2396_REGEXP::PATTERN.const_set(name, source) }
end
