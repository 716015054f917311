# frozen_string_literal: true

require "uri/generic"

module URI
  # An `ftp:` URL, whose path starts from the folder that the server gives the user.
  class FTP < Generic
    DEFAULT_PORT = 21
    COMPONENT = %i[scheme userinfo host port path typecode].freeze
    TYPECODE = %w[a i d].freeze
    TYPECODE_PREFIX = ";type="

    # Makes one from a hash of components, or an array of them without the scheme.
    def self.build(parts)
      parts = Util.make_components_hash(self, parts)
      super(parts.merge(path: "/#{parts[:path].to_s.sub(%r{\A/}, "%2F")}")).tap { it.typecode = parts[:typecode] || it.typecode }
    end

    # "a", "i" or "d", for text, binary or a listing.
    attr_reader :typecode

    def initialize(scheme, userinfo, host, port, registry, path, *rest)
      raise InvalidURIError, "an FTP URI needs a path" unless path

      path, prefix, typecode = path.delete_prefix("/").partition(TYPECODE_PREFIX)
      super(scheme, userinfo, host, port, registry, path.sub(/\A%2F/, "/"), *rest)
      set_typecode(prefix.empty? ? nil : typecode)
    end

    # Sets the type code.
    def typecode=(value)
      raise InvalidComponentError, "bad typecode(expected #{TYPECODE.join(", ")}): #{value}" if value && !TYPECODE.include?(value)

      set_typecode(value)
    end

    # Returns the path. It starts with a slash only if it starts from the server's root.
    def path = @path.delete_prefix("/").sub(/\A%2F/, "/")

    protected

    def set_typecode(value) = @typecode = value

    def set_path(value) = super("/#{value.sub(%r{\A/}, "%2F")}")

    def follow(other)
      super
      @path = @path.sub(%r{\A/%2F}, "/") unless other.path.empty?
      set_typecode(nil) unless other.path.empty?
    end

    private

    def written_path = typecode ? "#{@path}#{TYPECODE_PREFIX}#{typecode}" : @path
  end

  register_scheme "FTP", FTP
end
