module Net
  class HTTP
    IDEMPOTENT_METHODS_ = %w[GET HEAD PUT DELETE OPTIONS TRACE].freeze
    MAX_INTERIM_RESPONSES = 100
    BROKEN_CONNECTION = [IOError, ReadTimeout, Errno::ECONNRESET, Errno::ECONNABORTED, Errno::EPIPE, Errno::ETIMEDOUT].freeze
    private_constant :MAX_INTERIM_RESPONSES, :BROKEN_CONNECTION

    # Sends a request and returns the response. A block gets the response before its body is read, and may stream that
    # with `read_body`. A client that is not connected connects for this one request.
    def request(request, body = nil, &block)
      unless started?
        return start do
          request["connection"] ||= "close"
          request(request, body, &block)
        end
      end

      request.proxy_basic_auth(proxy_user, proxy_pass) if !use_ssl? && proxy_user
      request.set_body_internal(body)
      transport_request(request, &block)
    end

    private

    def connect
      @debug_output&.<<("opening connection to #{address}:#{port}...\n")
      socket = proxy? ? open_socket(proxy_address, proxy_port) : open_socket(@ipaddr || address, port)
      @debug_output&.<<("opened\n")
      socket = secured(socket, proxy_address, {}) if proxy? && @proxy_use_ssl
      if use_ssl?
        raise NotImplementedError, "rbsub does not support HTTPS through a proxy that uses TLS" if proxy? && @proxy_use_ssl

        open_tunnel(socket) if proxy?
        socket = secured(socket, address, SSL_ATTRIBUTES.to_h { [it, public_send(it)] }.compact)
      end
      @socket = buffered(socket)
      @idle_since = socket = nil
      on_connect
    ensure
      socket&.close
    end

    def on_connect = nil

    def open_socket(host, host_port)
      socket = TCPSocket.open(host, host_port, local_host, local_port, open_timeout:)
      socket.setsockopt(Socket::IPPROTO_TCP, Socket::TCP_NODELAY, 1)
      socket
    rescue IO::TimeoutError, SystemCallError, SocketError => error
      message = "Failed to open TCP connection to #{host}:#{host_port} (#{error.message})"
      raise error.is_a?(IO::TimeoutError) || error.is_a?(Errno::ETIMEDOUT) ? OpenTimeout.new(message) : error.exception(message)
    end

    def secured(socket, host, settings)
      @ssl_context = OpenSSL::SSL::SSLContext.new
      @ssl_context.set_params(settings)
      secure = OpenSSL::SSL::SSLSocket.new(socket, @ssl_context)
      secure.sync_close = true
      secure.hostname = host
      ssl_socket_connect(secure, open_timeout)
      secure
    end

    def buffered(socket)
      BufferedIO.new(socket, read_timeout:, write_timeout:, continue_timeout:, debug_output: @debug_output)
    end

    def bracketed(host) = host.include?(":") ? "[#{host}]" : host

    def addr_port = port == (use_ssl? ? 443 : 80) ? bracketed(address) : "#{bracketed(address)}:#{port}"

    def edit_path(path) = !use_ssl? && proxy? && !path.start_with?("ftp://") ? "http://#{addr_port}#{path}" : path

    # A connection that is left in the middle of an exchange, for whatever reason, cannot be used again.
    def transport_request(request)
      retries = IDEMPOTENT_METHODS_.include?(request.method) && !request.body_stream ? max_retries : 0
      is_reusable = false
      begin
        response = exchange(request)
        retries = 0 if block_given?
        response.reading_body(@socket, request.response_body_permitted?) { yield response if block_given? }
      rescue *BROKEN_CONNECTION, *(OpenSSL::SSL::SSLError if use_ssl? && response)
        raise if (retries -= 1).negative?

        @socket.close
        retry
      end
      is_reusable = keep_alive?(request, response)
      response
    ensure
      is_reusable ? @idle_since = Process.clock_gettime(Process::CLOCK_MONOTONIC) : @socket&.close
    end

    def exchange(request)
      begin_transport(request)
      response = send_whole(request) || final_response
      response.uri = request.uri
      response.decode_content = request.decode_content
      response.body_encoding = @response_body_encoding
      response.ignore_eof = @ignore_eof
      response
    end

    def begin_transport(request)
      @socket.close if stale?
      connect if @socket.closed?
      request["connection"] ||= "close" if close_on_empty_response && !request.response_body_permitted?
      request.update_uri(address, port, use_ssl?)
      request["host"] ||= addr_port
    end

    # Whether the connection has been idle too long, or the server has closed it or sent what nobody asked for.
    def stale?
      return false if @idle_since.nil? || @socket.closed?

      Process.clock_gettime(Process::CLOCK_MONOTONIC) - @idle_since > keep_alive_timeout || @socket.ready?(0)
    rescue SystemCallError, *(OpenSSL::SSL::SSLError if use_ssl?)
      true
    end

    # Returns a response only if the server refused the body before it was sent.
    def send_whole(request)
      refusal = catch(:response) { request.exec(@socket, HTTPVersion, edit_path(request.path)) && nil }
      request["connection"] = "close" if refusal
      refusal
    rescue Errno::EPIPE
      # A server may answer and close without reading it all.
      nil
    end

    def final_response
      MAX_INTERIM_RESPONSES.times do
        response = HTTPResponse.read_new(@socket)
        return response unless response.is_a?(HTTPInformation)
      end
      raise HTTPBadResponse, "more than #{MAX_INTERIM_RESPONSES} interim responses"
    end

    def keep_alive?(request, response)
      return false if request.connection_close? || response.connection_close?

      response.http_version.to_s > "1.0" || response.connection_keep_alive?
    end
  end
end
