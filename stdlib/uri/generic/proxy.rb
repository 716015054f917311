# frozen_string_literal: true

module URI
  class Generic
    # Returns whether a host goes through a proxy, given its address or nil, and the list in `no_proxy`.
    #
    #   URI::Generic.use_proxy?("www.example.org", nil, 80, "localhost,example.org")  # => false
    def self.use_proxy?(hostname, address, port, no_proxy)
      no_proxy.scan(/([^:,\s]+)(?::(\d+))?/).none? do |exempt, exempt_port|
        next false if exempt_port && exempt_port.to_i != port

        name = exempt.start_with?(".") ? hostname : ".#{hostname}"
        name.downcase.end_with?(".#{exempt.downcase.delete_prefix(".")}") || address && in_network?(address, exempt)
      end
    end

    def self.in_network?(address, network)
      return false unless network.match?(%r{\A[\d./]+\z})

      require "ipaddr"
      IPAddr.new(network).include?(address)
    rescue ArgumentError
      false
    end
    private_class_method :in_network?

    # Returns the URI of the proxy that a variable such as `http_proxy` names, or nil. There is none for a loopback
    # address, or for a host in `no_proxy`.
    #
    #   URI("http://127.0.0.1/").find_proxy("http_proxy" => "http://127.0.0.1:3128")  # => nil
    def find_proxy(env = ENV)
      raise BadURIError, "relative URI: #{self}" if relative?

      proxy = proxy_setting(env)
      return if proxy.nil? || proxy.empty?

      address = hostname && address_of(hostname)
      return if address&.match?(/\A127\.|\A::1\z/)

      no_proxy = env["no_proxy"] || env["NO_PROXY"]
      URI.parse(proxy) if no_proxy.nil? || Generic.use_proxy?(hostname.to_s, address, port, no_proxy)
    end

    private

    # In a CGI program a request's Proxy header sets HTTP_PROXY, so that name is not trusted.
    def proxy_setting(env)
      name = "#{scheme.downcase}_proxy"
      return env.to_hash[name] || env["CGI_HTTP_PROXY"] if name == "http_proxy" && env.include?("REQUEST_METHOD")
      return env[name] if env[name]

      setting = env[name.upcase]
      warn "The environment variable HTTP_PROXY is discouraged.  Use http_proxy.", uplevel: 2 if setting && name == "http_proxy"
      setting
    end

    def address_of(name)
      return name if name.match?(/\A\d+(?:\.\d+){3}\z|\A::1\z/)

      require "socket"
      begin
        IPSocket.getaddress(name)
      rescue SocketError
        nil
      end
    end
  end
end
