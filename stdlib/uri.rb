# frozen_string_literal: true

# Takes URLs apart, joins them, and encodes their queries, by the rules of RFC 3986.
#
#   URI("https://example.com/a/b?q=1").merge("../c").to_s  # => "https://example.com/c"
module URI
  VERSION = "1.1.1"

  class Error < StandardError; end
  class InvalidURIError < Error; end
  class InvalidComponentError < Error; end
  class BadURIError < Error; end
end

require "uri/parser"
require "uri/generic"
require "uri/schemes"

module URI
  DEFAULT_PARSER = RFC2396_PARSER = RFC3986_PARSER = Parser.new.freeze

  class << self
    # Returns the URI for a string.
    def parse(text) = DEFAULT_PARSER.parse(text)

    # Returns the scheme, user information, host, port, registry, path, opaque part, query and fragment.
    def split(text) = DEFAULT_PARSER.split(text)

    # Resolves each reference against what comes before it.
    def join(*references) = DEFAULT_PARSER.join(*references)

    # Returns or yields the URIs in a text.
    def extract(text, schemes = nil, &) = DEFAULT_PARSER.extract(text, schemes, &)

    # Returns a pattern that finds URIs.
    def regexp(schemes = nil) = DEFAULT_PARSER.make_regexp(schemes)

    # Returns a URI of the class for `scheme`.
    def for(scheme, *parts, default: Generic) = scheme_list.fetch(scheme.to_s.upcase, default).new(scheme, *parts)

    # Returns the class for each scheme.
    def scheme_list = SCHEMES

    # Makes `parse` use `klass` for a scheme.
    def register_scheme(scheme, klass) = SCHEMES[scheme.to_s.upcase] = klass

    # Encodes a value for any part of a URI.
    def encode_uri_component(value, encoding = nil)
      text = encoding ? value.to_s.encode(encoding, invalid: :replace, undef: :replace) : value.to_s
      DEFAULT_PARSER.escape(text.b, /[^*\-.0-9A-Z_a-z]/n)
    end

    # Decodes what `encode_uri_component` gives.
    def decode_uri_component(text, encoding = Encoding::UTF_8)
      raise ArgumentError, "invalid %-encoding (#{text})" if text.b.match?(/%(?!\h\h)/n)

      DEFAULT_PARSER.unescape(text).force_encoding(encoding)
    end

    # Encodes a value for a form, with `+` for a space.
    def encode_www_form_component(value, encoding = nil) = encode_uri_component(value, encoding).gsub("%20", "+")

    # Decodes what `encode_www_form_component` gives.
    def decode_www_form_component(text, encoding = Encoding::UTF_8) = decode_uri_component(text.b.tr("+", " "), encoding)

    # Returns the query for a hash or for pairs. An array value repeats its name.
    #
    #   URI.encode_www_form(q: "a b", tag: [1, 2])  # => "q=a+b&tag=1&tag=2"
    def encode_www_form(fields, encoding = nil)
      pairs = fields.flat_map { |name, values| (values.respond_to?(:to_ary) ? values : [values]).map { [name, it].compact } }
      pairs.map { |pair| pair.map { encode_www_form_component(it, encoding) }.join("=") }.join("&")
    end

    # Returns the pairs of a query.
    def decode_www_form(query, encoding = Encoding::UTF_8, separator: "&")
      raise ArgumentError, "the input of #{name}.#{__method__} must be ASCII only string" unless query.ascii_only?

      query.split(separator).map do |field|
        field.partition("=").values_at(0, 2).map { DEFAULT_PARSER.unescape(it.tr("+", " ")).force_encoding(encoding).scrub }
      end
    end
  end
end

module Kernel
  # Returns the URI for a string, or a URI itself.
  def URI(uri)
    return uri if uri.is_a?(URI::Generic)

    URI.parse(String.try_convert(uri) || raise(ArgumentError, "bad argument (expected URI object or URI string)"))
  end
  module_function :URI
end
