# frozen_string_literal: true

require "uri/generic"

module URI
  # A `mailto:` address.
  class MailTo < Generic
    DEFAULT_PORT = nil
    COMPONENT = %i[scheme to headers].freeze

    # The pattern for a valid e-mail address that the HTML standard gives.
    EMAIL_REGEXP = %r{\A[a-zA-Z0-9.!\#$%&'*+/=?^_`{|}~-]+@[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?(?:\.[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?)*\z}

    header_text = "(?:%\\h\\h|[!$'-.0-;@-Z_a-z~])*"
    HEADER_REGEXP = /\A#{header_text}=#{header_text}(?:&#{header_text}=#{header_text})*\z/

    # Makes one from a hash or an array of the addresses and the headers.
    def self.build(parts)
      parts = Util.make_components_hash(self, parts)
      super(parts.merge(opaque: [Array(parts[:to]).join(","), *header_query(parts[:headers])].join("?")))
    end

    # Returns headers that are a string, a hash or a list as a string, or nil if there are none.
    def self.header_query(headers)
      text = headers.is_a?(Enumerable) ? headers.map { |*header| header.join("=") }.join("&") : headers.to_s
      text unless text.empty?
    end

    def initialize(*parts)
      super
      raise InvalidComponentError, "missing opaque part for mailto URL" unless @opaque || @query

      address, _, headers = (@opaque || "?#{@query}").partition("?")
      unless address.match?(/\A(?:[^@,;]+@[^@,;]+(?:\z|[,;]))*\z/)
        raise InvalidComponentError, "unrecognised opaque part for mailtoURL: #{@opaque}"
      end

      checks = parts[10]
      check_to(address) && check_headers(headers) if checks
      set_to(address)
      set_headers(headers)
    end

    # Returns the addresses. Marshal data from the first release has only the opaque part.
    def to = @to || @opaque.to_s.partition("?").first

    # Returns the name and value of each header.
    def headers = @headers || pairs_in(@opaque.to_s.partition("?").last)

    # Sets the addresses, which have commas between them.
    def to=(value)
      check_to(value)
      set_to(value)
    end

    # Sets the headers.
    def headers=(value)
      query = MailTo.header_query(value)
      check_headers(query)
      set_headers(query)
    end

    # Returns the URI as text.
    def to_s = "#{@scheme}:#{[to, *MailTo.header_query(headers)].join("?")}#{"##{@fragment}" if @fragment}"
    alias to_str to_s

    # Returns the message that the URI describes.
    def to_mailtext
      fields = headers.map { |name, value| [URI.decode_www_form_component(name), URI.decode_www_form_component(value.to_s)] }
      recipients = [URI.decode_www_form_component(to), *fields.filter_map { |name, value| value if name == "to" }]
      others = fields.filter_map { |name, value| "#{name.capitalize}: #{value}\n" unless %w[to body].include?(name) }
      "To: #{recipients.join(", ")}\n#{others.join}\n#{fields.reverse.assoc("body")&.last}\n"
    end
    alias to_rfc822text to_mailtext

    protected

    def set_to(value) = @to = value.to_s

    def set_headers(text) = @headers = pairs_in(text.to_s)

    private

    def pairs_in(text) = text.split("&").map { it.split("=", 2) }

    def check_to(value)
      value.to_s.split(/[,;]/).each do |address|
        unless address.match?(%r{\A(?:%\h\h|[!$&-.0-;=@-Z_a-z~/])*\z})
          raise InvalidComponentError, "an address in 'to' is invalid as URI #{address.dump}"
        end
        decoded = RFC2396_PARSER.unescape(address)
        raise InvalidComponentError, "an address in 'to' is invalid as uri-escaped addr-spec #{decoded.dump}" unless decoded.match?(EMAIL_REGEXP)
      end
    end

    def check_headers(text)
      text.to_s.empty? || text.match?(HEADER_REGEXP) or raise InvalidComponentError, "bad component(expected opaque component): #{text}"
    end
  end

  register_scheme "MAILTO", MailTo
end
