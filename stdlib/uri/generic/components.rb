# frozen_string_literal: true

module URI
  # Each component has a writer that checks its value with `check_NAME`, and then stores it with `set_NAME`. A subclass
  # may replace either.
  class Generic
    # The components. Each is nil if it is absent.
    attr_reader :scheme, :user, :password, :host, :port, :path, :opaque, :query, :fragment

    # Returns nil.
    def registry = nil

    # Returns the user and password.
    def userinfo = @user && @password ? "#{@user}:#{@password}" : @user

    # Returns the user, password, host and port, or nil if there are none of them.
    def authority = [@user, @password, @host, @port].then { it if it.any? }

    # Returns the host, without the brackets of an IPv6 address.
    def hostname = host&.start_with?("[") && host.end_with?("]") ? host[1..-2] : host

    # Returns the user with its escapes decoded.
    def decoded_user = user && URI.decode_uri_component(user)

    # Returns the password with its escapes decoded.
    def decoded_password = password && URI.decode_uri_component(password)

    # Sets the scheme.
    def scheme=(value)
      check_scheme(value)
      set_scheme(value)
    end

    # Sets the user, and drops the password.
    def user=(value)
      check_user(value)
      set_user(value)
    end

    # Sets the password.
    def password=(value)
      check_password(value)
      set_password(value)
    end

    # Sets the user and password, from "user:password" or from an array.
    def userinfo=(value)
      return if value.nil?

      check_userinfo(*value)
      set_userinfo(*value)
    end

    # Sets the host, and drops the user and password, which were meant for another server. So does `port=`.
    def host=(value)
      check_host(value)
      set_host(value)
      set_userinfo(nil)
    end

    # Sets the host, putting an IPv6 address in brackets.
    def hostname=(value)
      self.host = value&.include?(":") && !(value.start_with?("[") && value.end_with?("]")) ? "[#{value}]" : value
    end

    # Sets the port.
    def port=(value)
      check_port(value)
      set_port(value)
      set_userinfo(nil)
    end

    # Sets the path.
    def path=(value)
      check_path(value)
      set_path(value)
    end

    # Sets the part after the scheme, in a URI that has no path.
    def opaque=(value)
      check_opaque(value)
      set_opaque(value)
    end

    # Raises InvalidURIError.
    def registry=(_value)
      raise InvalidURIError, "cannot set registry"
    end

    # Sets the query, escaping what it cannot hold.
    def query=(value)
      return @query = nil unless value
      raise InvalidURIError, "query conflicts with opaque" if @opaque

      bytes = bytes_of(value)
      raise InvalidURIError, "invalid percent escape: #{$&}" if bytes =~ /%\H\H/n

      @query = bytes.gsub(/[^!$-&(-;=?-_a-~]/n, ESCAPES).force_encoding(Encoding::US_ASCII)
    end

    # Sets the fragment, escaping what it cannot hold.
    def fragment=(value)
      @fragment = value ? bytes_of(value).gsub(/[^!-~]/n, ESCAPES).force_encoding(Encoding::US_ASCII) : nil
    end

    protected

    def set_scheme(value) = @scheme = value&.downcase

    def set_userinfo(user, password = nil)
      @user, @password = password || user.nil? ? [user, password] : split_userinfo(user)
    end

    def set_user(value) = set_userinfo(value, nil)

    def set_password(value) = @password = value

    def set_host(value) = @host = value

    def set_port(value) = @port = value.is_a?(String) ? (value.to_i unless value.empty?) : value

    def set_path(value) = @path = value

    def set_opaque(value) = @opaque = value

    def set_authority(user, password, host, port = nil)
      @user = user
      @password = password
      @host = host
      @port = port || default_port
    end

    private

    def split_userinfo(text) = text.split(":", 2)

    def bytes_of(value)
      text = value.to_str
      (text.encoding == Encoding::BINARY || !text.valid_encoding? ? text : text.encode(Encoding::UTF_8)).b.delete("\t\r\n")
    end

    def check(name, description, value)
      parser.regexp[name].match?(value) or raise InvalidComponentError, "bad component(expected #{description}): #{value}"
    end

    def refuse_if_opaque(name)
      raise InvalidURIError, "cannot set #{name} with opaque" if @opaque
    end

    def check_scheme(value) = value.nil? || check(:SCHEME, "scheme component", value)

    def check_userinfo(user, password = nil)
      user, password = split_userinfo(user) unless password
      check_user(user)
      check_password(password, user)
    end

    def check_user(value)
      refuse_if_opaque("user")
      value.nil? || check(:USERINFO, "userinfo component or user component", value)
    end

    def check_password(value, user = @user)
      refuse_if_opaque("password")
      return true unless value
      raise InvalidURIError, "password component depends user component" unless user

      parser.regexp[:USERINFO].match?(value) or raise InvalidComponentError, "bad password component"
    end

    def check_host(value)
      return true unless value
      raise InvalidURIError, "cannot set host with registry or opaque" if @opaque

      check(:HOST, "host component", value)
      return true if !value.start_with?("[") || RFC3986_Parser.address_literal?(value)

      raise InvalidComponentError, "bad component(expected host component): #{value}"
    end

    def check_port(value)
      return true unless value
      raise InvalidURIError, "cannot set port with registry or opaque" if @opaque
      return true if value.is_a?(Integer) || parser.regexp[:PORT].match?(value)

      raise InvalidComponentError, "bad component(expected port component): #{value.inspect}"
    end

    def check_path(value)
      raise InvalidURIError, "path conflicts with opaque" if value && @opaque
      return true if value.nil? || value.empty?
      return check(:ABS_PATH, "absolute path component", value) if @scheme && @scheme != "ftp"

      parser.regexp[:ABS_PATH].match?(value) || check(:REL_PATH, "relative path component", value)
    end

    def check_opaque(value)
      return true unless value
      raise InvalidURIError, "cannot set opaque with host, port, userinfo or path" if @host || @port || @user || @path

      check(:OPAQUE, "opaque component", value)
    end
  end
end
