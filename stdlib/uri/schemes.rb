# frozen_string_literal: true

module URI
  # An `http:` URL.
  class HTTP < Generic
    DEFAULT_PORT = 80
    COMPONENT = %i[scheme userinfo host port path query fragment].freeze

    # Returns the path and query, as a request has them.
    def request_uri = path && "#{"/" unless path.start_with?("/")}#{path}#{"?#{query}" if query}"

    # Returns the host, with the port unless that is the usual one.
    def authority = port == default_port ? host : "#{host}:#{port}"

    # Returns the scheme and the authority.
    def origin = "#{scheme}://#{authority}"
  end

  # An `https:` URL.
  class HTTPS < HTTP
    DEFAULT_PORT = 443
  end

  # A `ws:` URL.
  class WS < HTTP; end

  # A `wss:` URL.
  class WSS < WS
    DEFAULT_PORT = 443
  end

  # A `file:` URL.
  class File < Generic
    COMPONENT = %i[scheme host path].freeze

    def initialize(*)
      super
      @host = "" if @host == "localhost"
    end
  end

  # An `ftp:` URL, whose path starts from the folder that the server gives the user.
  class FTP < Generic
    DEFAULT_PORT = 21
    COMPONENT = %i[scheme userinfo host port path typecode].freeze

    # "a", "i" or "d", for text, binary or a listing.
    attr_accessor :typecode

    def initialize(*)
      super
      @path, @typecode = @path&.split(";type=", 2)
    end

    def path = @path.to_s.delete_prefix("/").sub(/\A%2F/, "/")

    def path=(value)
      @path = "/#{value.sub(%r{\A/}, "%2F")}"
    end

    private

    def full_path = "#{@path}#{";type=#{typecode}" if typecode}"
  end

  # An `ldap:` URL.
  class LDAP < Generic
    DEFAULT_PORT = 389
    COMPONENT = %i[scheme host port dn attributes scope filter extensions].freeze

    # Returns the distinguished name.
    def dn = path.delete_prefix("/")

    COMPONENT.last(4).each_with_index { |name, index| define_method(name) { query&.split("?")&.at(index) } }
  end

  # An `ldaps:` URL.
  class LDAPS < LDAP
    DEFAULT_PORT = 636
  end

  # A `mailto:` address.
  class MailTo < Generic
    COMPONENT = %i[scheme to headers].freeze

    # Returns the address.
    def to = opaque.to_s.partition("?").first

    # Returns the name and value of each header.
    def headers = opaque.to_s.partition("?").last.split("&").map { it.split("=", 2) }

    def to=(address)
      self.opaque = [address, opaque&.slice(/\?(.*)/, 1)].compact.join("?")
    end

    def headers=(list)
      self.opaque = [to, list.is_a?(String) ? list : list.map { [*it].join("=") }.join("&")].join("?").chomp("?")
    end

    EMAIL_REGEXP = %r{\A[\w.!\#$%&'*+/=?^`{|}~-]+@[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?(?:\.[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?)*\z}
  end

  SCHEMES = [HTTP, HTTPS, WS, WSS, File, FTP, LDAP, LDAPS, MailTo].to_h { [it.name.split("::").last.upcase, it] }
  private_constant :SCHEMES
end
