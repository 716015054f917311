module Net
  class HTTP
    class << self
      # A subclass whose clients all go through this proxy.
      def Proxy(address = :ENV, port = nil, user = nil, password = nil, use_ssl = nil)
        return self unless address

        Class.new(self) { @proxy_settings = [address, port || default_port, user, password, use_ssl] }
      end

      # Whether this class was made by `Proxy`.
      def proxy_class? = !@proxy_settings.nil?

      %i[proxy_address proxy_port proxy_user proxy_pass proxy_use_ssl].each_with_index do |name, index|
        define_method(name) { proxy_settings[index] if proxy_class? && proxy_settings.first != :ENV }
      end

      private

      attr_reader :proxy_settings
    end

    attr_writer :proxy_from_env, :proxy_address, :proxy_port, :proxy_user, :proxy_pass, :proxy_use_ssl

    # Whether requests go through a proxy.
    def proxy? = !proxy_address.nil?

    # Whether the proxy is the one that `http_proxy` and `no_proxy` give.
    def proxy_from_env? = @proxy_from_env

    # The proxy that the environment gives for this server, or nil.
    def proxy_uri
      @proxy_uri = URI::HTTP.new("http", nil, address, port, nil, nil, nil, nil, nil).find_proxy || false if @proxy_uri.nil?
      @proxy_uri || nil
    end

    # The proxy's host, or nil.
    def proxy_address = proxy_from_env? ? proxy_uri&.hostname : @proxy_address
    alias proxyaddr proxy_address

    # The proxy's port, or nil.
    def proxy_port = proxy_from_env? ? proxy_uri&.port : @proxy_port
    alias proxyport proxy_port

    # The name to give the proxy, or nil.
    def proxy_user = proxy_from_env? ? proxy_uri&.user&.then { URI.decode_uri_component(it) } : @proxy_user

    # The password to give the proxy, or nil.
    def proxy_pass = proxy_from_env? ? proxy_uri&.password&.then { URI.decode_uri_component(it) } : @proxy_pass

    private

    def choose_proxy(host, host_port, user, password, use_ssl, no_proxy)
      return @proxy_from_env = true if host == :ENV
      return if host && no_proxy && !URI::Generic.use_proxy?(address, address, port, no_proxy)

      @proxy_address = host
      @proxy_port = host_port || HTTP.default_port
      @proxy_user = user
      @proxy_pass = password
      @proxy_use_ssl = use_ssl
    end

    # Asks the proxy for a plain connection to the server.
    def open_tunnel(socket)
      tunnel = buffered(socket)
      request = HTTPGenericRequest.new("CONNECT", false, false, "#{bracketed(@ipaddr || address)}:#{port}")
      request.initialize_http_header("Host" => "#{bracketed(address)}:#{port}")
      request.proxy_basic_auth(proxy_user, proxy_pass) if proxy_user
      request.exec(tunnel, HTTPVersion, request.path)
      HTTPResponse.read_new(tunnel).value
    end
  end
end
