# frozen_string_literal: true

require "uri/common"
require "uri/generic/components"
require "uri/generic/references"
require "uri/generic/proxy"

module URI
  # A URI of any scheme, or a relative reference. The class for a scheme is a subclass, with a `COMPONENT` and a
  # `DEFAULT_PORT` of its own.
  class Generic
    include URI

    DEFAULT_PORT = nil
    USE_REGISTRY = false
    COMPONENT = %i[scheme userinfo host port registry path opaque query fragment].freeze

    class << self
      # Returns the port that the scheme implies.
      def default_port = self::DEFAULT_PORT

      # Returns the names of the components that the scheme has.
      def component = self::COMPONENT

      # Returns false: no scheme has a registry in place of a host.
      def use_registry = self::USE_REGISTRY

      # Makes a URI from a hash of components, or an array of all nine in order.
      def build(parts)
        parts = parts.values_at(*Generic::COMPONENT) if parts.is_a?(Hash)
        unless parts.is_a?(Array) && parts.size == Generic::COMPONENT.size
          raise ArgumentError, "expected Array of or Hash of components of #{self} (#{Generic::COMPONENT.join(", ")})"
        end

        new(*parts, nil, true)
      end

      # Does what `build` does, but escapes the components if they are not valid as they are.
      def build2(parts)
        build(parts)
      rescue InvalidComponentError
        escape = -> { it.is_a?(String) ? RFC2396_PARSER.escape(it) : it }
        build(parts.is_a?(Hash) ? parts.transform_values(&escape) : parts.map(&escape))
      end
    end

    # Takes the parts that `URI.split` gives, and the parser. It checks them if `checks` is true.
    def initialize(scheme, userinfo, host, port, registry, path, opaque, query, fragment, parser = DEFAULT_PARSER, checks = false)
      @scheme = nil
      @user = nil
      @password = nil
      @host = nil
      @port = nil
      @path = nil
      @query = nil
      @opaque = nil
      @fragment = nil
      @parser = (parser unless parser.equal?(DEFAULT_PARSER))
      if checks
        assign_checked(scheme, userinfo, host, port, path)
        self.query = query
        self.opaque = opaque
      else
        assign(scheme, userinfo, host, port, path)
        self.query = query
        set_opaque(opaque)
      end
      self.fragment = fragment
      raise InvalidURIError, "the scheme #{@scheme} does not accept registry part: #{registry} (or bad hostname?)" if registry

      set_path(+"") unless @path || @opaque
      set_port(default_port) if default_port && !@port
    end

    # Returns the port that the scheme implies.
    def default_port = self.class.default_port

    # Returns the names of the components that the scheme has.
    def component = self.class.component

    # Returns the parser that made it.
    def parser = @parser || DEFAULT_PARSER

    # Returns whether there is a scheme.
    def absolute? = !@scheme.nil?
    alias absolute absolute?

    # Returns whether there is no scheme.
    def relative? = !absolute?

    # Returns whether there is a path, as opposed to an opaque part.
    def hierarchical? = !@path.nil?

    # Returns the values of these components.
    def select(*names)
      return names.map { public_send(it) } if (names - component).empty?

      raise ArgumentError, "expected of components of #{self.class} (#{component.join(", ")})"
    end

    # Returns a copy with the host in small letters, and `/` for an empty path.
    def normalize = dup.tap(&:normalize!)

    # Does what `normalize` does, in place.
    def normalize!
      set_path(+"/") if path&.empty?
      set_scheme(scheme.downcase) if scheme&.match?(/[A-Z]/)
      set_host(host.downcase) if host&.match?(/[A-Z]/)
    end

    # Returns the URI as text.
    def to_s
      text = @scheme ? "#{@scheme}:" : +""
      text << (@opaque || hierarchical_part)
      text << "#" << @fragment if @fragment
      text
    end
    alias to_str to_s

    # Returns the class and the text.
    def inspect = "#<#{self.class} #{self}>"

    # Returns whether the two are the same once normalized.
    def ==(other) = other.instance_of?(self.class) && normalize.component_ary == other.normalize.component_ary

    # Returns whether the two have the same components and parser.
    def eql?(other) = other.instance_of?(self.class) && parser == other.parser && component_ary.eql?(other.component_ary)

    # Returns a hash code that agrees with `eql?`.
    def hash = component_ary.hash

    # Returns `other` as a URI, and then this one.
    def coerce(other) = [other.is_a?(String) ? parser.parse(other) : other, self]

    protected

    def component_ary = component.map { public_send(it) }

    private

    def assign(scheme, userinfo, host, port, path)
      set_scheme(scheme)
      set_host(host)
      set_port(port)
      set_userinfo(userinfo)
      set_path(path)
    end

    # Credentials come after the host and port, since setting those drops them.
    def assign_checked(scheme, userinfo, host, port, path)
      self.scheme = scheme
      self.hostname = host
      self.port = port
      self.userinfo = userinfo
      self.path = path
    end

    def hierarchical_part
      shown_port = @port unless @port == default_port
      text = @host || @scheme == "file" || @scheme == "postgres" ? +"//" : +""
      text << userinfo << "@" if @user
      text << @host if @host
      text << ":" << shown_port.to_s if shown_port
      text << "/" if (@host || @port) && @path&.match?(%r{\A[^/]})
      text << written_path
      @query ? text << "?" << @query : text
    end

    def written_path = @path.to_s
  end
end
