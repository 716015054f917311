# frozen_string_literal: true

module URI
  # A URI of any scheme, or a relative reference.
  class Generic
    include URI

    DEFAULT_PORT = nil
    COMPONENT = %i[scheme userinfo host port registry path opaque query fragment].freeze

    class << self
      # Returns the port that the scheme implies.
      def default_port = self::DEFAULT_PORT

      # Returns the names of the components that the scheme has.
      def component = self::COMPONENT

      # Makes a URI from a hash of components, or an array of them in order.
      def build(parts)
        names = self == Generic ? component : component - [:scheme]
        unless parts.is_a?(Hash) || (parts.is_a?(Array) && parts.size == names.size)
          raise ArgumentError, "expected Array of or Hash of components of #{self} (#{names.join(", ")})"
        end

        parts = { scheme: SCHEMES.key(self)&.downcase }.merge(parts.is_a?(Hash) ? parts : names.zip(parts).to_h).compact
        # Credentials go last, since setting the host or port drops them.
        ordered = parts.except(:userinfo).merge(parts.slice(:userinfo))
        new(parts[:scheme], *[nil] * 8).tap { |uri| ordered.each { |name, value| uri.public_send(:"#{name}=", value) } }
      end
    end

    attr_reader :scheme, :user, :password, :host, :port, :path, :opaque, :query, :fragment

    # Takes the parts that `URI.split` gives.
    def initialize(scheme, userinfo, host, port, _registry, path, opaque, query, fragment, *)
      @scheme = scheme&.downcase
      @user, @password = userinfo&.split(":", 2)
      @host, @opaque, @fragment = host, opaque, fragment
      @port = port.to_s.empty? ? default_port : port.to_i
      @path = path || (+"" unless opaque)
      self.query = query
    end

    def default_port = self.class.default_port

    def component = self.class.component

    def registry = nil

    def parser = DEFAULT_PARSER

    # Returns the user and password.
    def userinfo = user && [user, password].compact.join(":")

    # Returns the host, without the brackets of an IPv6 address.
    def hostname = host&.sub(/\A\[(.*)\]\z/, '\1')

    # Returns the user and the password with their escapes decoded.
    def decoded_user = user && URI.decode_uri_component(user)

    def decoded_password = password && URI.decode_uri_component(password)

    def scheme=(value)
      @scheme = checked(:scheme, value)&.downcase
    end

    def user=(value)
      @user = checked(:userinfo, hierarchical(:user, value))
      @password = nil
    end

    def password=(value)
      raise InvalidURIError, "password component depends user component" if value && !user

      @password = checked(:userinfo, value)
    rescue InvalidComponentError
      raise InvalidComponentError, "bad password component", cause: nil
    end

    def userinfo=(value)
      self.user, self.password = value.is_a?(Array) ? value : value&.split(":", 2)
    end

    # Sets the host, and drops the user and password, which were meant for another server. So does `port=`.
    def host=(value)
      @host = checked(:host, hierarchical(:host, value))
      @user = @password = nil
    end

    def hostname=(value)
      self.host = value&.match?(/\A[^\[].*:/) ? "[#{value}]" : value
    end

    def port=(value)
      @port = checked(:port, hierarchical(:port, value)&.to_s&.strip).then { it.to_i unless it.nil? || it.empty? }
      @user = @password = nil
    end

    def path=(value)
      raise InvalidComponentError, "bad component(expected absolute path component): #{value}" if host && value&.match?(%r{\A[^/]})

      @path = checked(:path, hierarchical(:path, value))
    end

    def opaque=(value)
      raise InvalidURIError, "cannot set opaque with host, port, userinfo or path" if value && (host || user || !path.to_s.empty?)

      @opaque = value
      @path = nil if value
    end

    def query=(value)
      bad_escape = value&.b&.slice(/%\H\H/n)
      raise InvalidURIError, "invalid percent escape: #{bad_escape}" if bad_escape

      @query = hierarchical(:query, value)&.then { DEFAULT_PARSER.escape(it.to_str.delete("\t\r\n").b, /[^!$-;=?-~]|['`]/n) }
    end

    def fragment=(value)
      @fragment = value&.then { DEFAULT_PARSER.escape(it.to_str.b, /[^!-~]/n) }
    end

    # Returns whether there is a scheme.
    def absolute? = !scheme.nil?
    alias absolute absolute?

    def relative? = !absolute?

    def hierarchical? = !path.nil?

    # Returns the values of these components.
    def select(*names)
      names.map { component.include?(it) ? public_send(it) : raise(ArgumentError, "expected of components of #{self.class} (#{component.join(", ")})") }
    end

    # Returns the URI that `reference` means, from this one.
    def merge(reference)
      other = URI(reference)
      return other if other.absolute?
      raise BadURIError, "both URI are relative" if relative?
      return URI.for(scheme, other.userinfo, other.host, other.port, nil, without_dots(other.path), nil, other.query, other.fragment) if other.host

      merged = other.path.start_with?("/") ? other.path : "#{without_dots(path.to_s)[%r{.*/}] || "/"}#{other.path}"
      merged, search = other.path.empty? ? [path, other.query || query] : [without_dots(merged), other.query]
      self.class.new(scheme, userinfo, host, port, nil, merged, opaque, search, other.fragment)
    end
    alias + merge

    # Changes this URI to the result of `merge`.
    def merge!(reference) = merge(reference).then { replace_with(it) unless it == self }

    # Returns the shortest reference that leads here from `base`.
    def route_from(base)
      base = URI(base)
      raise BadURIError, "relative URI: #{relative? ? self : base}" if relative? || base.relative?
      return dup if scheme != base.scheme || opaque != base.opaque
      return Generic.new(*[nil] * 8, fragment) if opaque

      same_place = [userinfo, host.to_s.downcase, port] == [base.userinfo, base.host.to_s.downcase, base.port]
      return Generic.new(nil, userinfo, host, (port unless port == default_port), nil, path, nil, query, fragment) unless same_place

      is_same = path == base.path && (query || !base.query)
      Generic.new(*[nil] * 5, is_same ? +"" : path_from(base.path), nil, (query unless is_same && query == base.query), fragment)
    end
    alias - route_from

    # Returns the shortest reference that leads from here to `target`.
    def route_to(target) = URI(target).route_from(self)

    # Returns a copy with the host in small letters, and `/` for an empty path.
    def normalize = dup.tap(&:normalize!)

    def normalize!
      @path = +"/" if path&.empty?
      @host = host&.downcase
    end

    # Returns the URI as text.
    def to_s
      authority = "//#{"#{userinfo}@" if user}#{host}#{":#{port}" if port && port != default_port}" if host || scheme == "file"
      "#{"#{scheme}:" if scheme}#{opaque || "#{authority}#{"/" if host && full_path&.match?(%r{\A[^/]})}#{full_path}"}#{"?#{query}" if query}#{"##{fragment}" if fragment}"
    end
    alias to_str to_s

    def inspect = "#<#{self.class} #{self}>"

    # Returns whether the two are the same once normalized.
    def ==(other) = other.instance_of?(self.class) && normalize.to_s == other.normalize.to_s

    def eql?(other) = other.instance_of?(self.class) && to_s == other.to_s

    def hash = to_s.hash

    private

    def full_path = path

    def replace_with(other) = tap { other.instance_variables.each { |name| instance_variable_set(name, other.instance_variable_get(name)) } }

    def hierarchical(name, value) = value && opaque ? raise(InvalidURIError, "#{name} conflicts with opaque") : value

    def checked(name, value)
      return value if value.nil? || value.match?(/\A(?:#{Parser::COMPONENTS[name]})\z/)

      raise InvalidComponentError, "bad component(expected #{name} component): #{value}"
    end

    def without_dots(path)
      steps = path.split("/", -1).drop(1)
      steps << "" if %w[. ..].include?(steps.last)
      steps.each_with_object([]) { |step, kept| step == ".." ? kept.pop : (kept << step unless step == ".") }.map { "/#{it}" }.join
    end

    def path_from(base)
      return path if path.match?(%r{/\.\.?(/|\z)})

      *folders, name = path.split("/", -1)
      from = base.split("/", -1)[..-2]
      shared = folders.zip(from).take_while { |ours, theirs| ours == theirs }.size
      route = [*[".."] * (from.size - shared), *folders.drop(shared), name].join("/")
      route.empty? || route.match?(%r{\A[^/]*:}) ? "./#{route}" : route
    end
  end
end
