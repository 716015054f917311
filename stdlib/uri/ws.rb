# frozen_string_literal: true

require "uri/generic"

module URI
  # A `ws:` URL.
  class WS < Generic
    DEFAULT_PORT = 80
    COMPONENT = %i[scheme userinfo host port path query].freeze

    # Makes one from a hash of components, or an array of them without the scheme.
    def self.build(parts) = super(Util.make_components_hash(self, parts))

    # Returns the path and query, as a request has them.
    def request_uri = @path && "#{"/" unless @path.start_with?("/")}#{@path}#{"?#{@query}" if @query}"

    # Returns the scheme, the host, and the port unless that is the usual one.
    def origin = "#{scheme}://#{host}#{":#{port}" unless port == default_port}"
  end

  register_scheme "WS", WS
end
