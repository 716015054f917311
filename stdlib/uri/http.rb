# frozen_string_literal: true

require "uri/generic"

module URI
  # An `http:` URL.
  class HTTP < Generic
    DEFAULT_PORT = 80
    COMPONENT = %i[scheme userinfo host port path query fragment].freeze

    # Makes one from a hash of components, or an array of them without the scheme.
    def self.build(parts) = super(Util.make_components_hash(self, parts))

    # Refuses an empty host, as well as one that is not valid.
    def check_host(value)
      super
      value != "" or raise InvalidComponentError, "bad component(expected host component): #{value}"
    end

    # Returns the path and query, as a request has them.
    def request_uri = @path && "#{"/" unless @path.start_with?("/")}#{@path}#{"?#{@query}" if @query}"

    # Returns the host, with the port unless that is the usual one.
    def authority = port == default_port ? host : "#{host}:#{port}"

    # Returns the scheme and the authority.
    def origin = "#{scheme}://#{authority}"
  end

  register_scheme "HTTP", HTTP
end
