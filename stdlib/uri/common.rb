# frozen_string_literal: true

require "uri/version"
require "uri/rfc3986_parser"
require "uri/www_form"

module URI
  autoload :RFC2396_PARSER, "uri/rfc2396_parser"
  autoload :RFC2396_Parser, "uri/rfc2396_parser"
  autoload :RFC2396_REGEXP, "uri/rfc2396_parser"
  autoload :Generic, "uri/generic"

  # The superclass of the library's errors.
  class Error < StandardError; end

  # Text that is not a URI.
  class InvalidURIError < Error; end

  # A value that a component cannot hold.
  class InvalidComponentError < Error; end

  # A valid URI that cannot be used in this way.
  class BadURIError < Error; end

  DEFAULT_PARSER = PARSER = RFC3986_PARSER = RFC3986_Parser.new.freeze
  Parser = RFC3986_Parser

  # Has a constant for each scheme, whose value is its class.
  module Schemes
    # The punctuation of a scheme, and the letters that stand for it in a constant's name.
    PUNCTUATION = ["+.\\-", "\u01c0\u01c1\u01c2"].freeze
    private_constant :PUNCTUATION

    # Returns the name of the constant for a scheme.
    def self.escape(scheme) = scheme.to_s.upcase.tr(*PUNCTUATION)

    # Returns the class for a scheme, or nil.
    def self.find(scheme) = escape(scheme).then { const_get(it, false) if it.match?(/\A[A-Z][[:word:]]*\z/) && it != "PUNCTUATION" && const_defined?(it, false) }

    # Returns the class for each scheme.
    def self.list = constants.to_h { [it.to_s.tr(*PUNCTUATION.reverse), const_get(it)] }
  end
  private_constant :Schemes

  # Helps the `build` method of a scheme's class.
  module Util
    module_function

    # Returns the components of `type` as a hash with its scheme, from a hash or from an array without the scheme.
    def make_components_hash(type, parts)
      names = type.component.drop(1)
      unless parts.is_a?(Hash) || parts.is_a?(Array) && parts.size == names.size
        raise ArgumentError, "expected Array of or Hash of components of #{type} (#{names.join(", ")})"
      end

      (parts.is_a?(Hash) ? parts : names.zip(parts).to_h).merge(scheme: type.to_s.split("::").last.downcase)
    end
  end

  class << self
    # Returns the URI for a string.
    def parse(text) = PARSER.parse(text)

    # Returns the scheme, user information, host, port, registry, path, opaque part, query and fragment.
    def split(text) = PARSER.split(text)

    # Resolves each reference against what comes before it.
    def join(*references) = DEFAULT_PARSER.join(*references)

    # Returns or yields the URIs in a text.
    def extract(text, schemes = nil, &) = RFC2396_PARSER.extract(text, schemes, &)

    # Returns a pattern that finds URIs.
    def regexp(schemes = nil) = RFC2396_PARSER.make_regexp(schemes)

    # Returns a URI of the class for `scheme`.
    def for(scheme, *parts, default: Generic) = (scheme && Schemes.find(scheme) || default).new(scheme, *parts)

    # Returns the class for each scheme.
    def scheme_list = Schemes.list

    # Makes `parse` use `type` for a scheme.
    def register_scheme(scheme, type) = Schemes.const_set(Schemes.escape(scheme), type)

    # Makes `parse` use another parser, such as URI::RFC2396_PARSER.
    def parser=(parser)
      %i[Parser PARSER REGEXP PATTERN].each { remove_const(it) if const_defined?(it, false) }
      const_set(:Parser, parser.class)
      const_set(:PARSER, parser)
      return unless parser.is_a?(RFC2396_Parser)

      const_set(:REGEXP, RFC2396_REGEXP)
      const_set(:PATTERN, RFC2396_REGEXP::PATTERN)
    end

    # Gives the parsers' patterns by their older names, such as URI::UNSAFE.
    def const_missing(name)
      return RFC2396_REGEXP if name == :REGEXP
      return RFC2396_REGEXP::PATTERN if name == :PATTERN

      PARSER.regexp[name] || RFC2396_PARSER.regexp[name] || super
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
