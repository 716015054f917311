require "net/protocol"
require "uri"
require "zlib"

autoload :OpenSSL, "openssl"

module Net
  # Raised for a reply that is not valid HTTP.
  class HTTPBadResponse < StandardError; end

  # Raised for a header whose value cannot be understood.
  class HTTPHeaderSyntaxError < StandardError; end

  # A client for HTTP and HTTPS.
  #
  #   Net::HTTP.get(URI("https://example.com/"))
  #   Net::HTTP.start("example.com", use_ssl: true) { |http| http.get("/").code }
  #
  # The first makes one request and returns its body. The second keeps a connection open for the block.
  class HTTP < Protocol
    VERSION = "0.9.1"
    HTTPVersion = "1.1"
    HAVE_ZLIB = true

    SSL_ATTRIBUTES = %i[ca_file ca_path cert cert_store ciphers extra_chain_cert key ssl_timeout ssl_version min_version
                        max_version verify_callback verify_depth verify_mode verify_hostname].freeze
    DEFAULTS = { keep_alive_timeout: 2, close_on_empty_response: false, open_timeout: 60, read_timeout: 60, write_timeout: 60,
                 continue_timeout: nil, max_retries: 1, debug_output: nil, response_body_encoding: false, ignore_eof: false }.freeze
    private_constant :DEFAULTS

    class << self
      # A Hash of settings, such as `read_timeout:`, for every new client.
      attr_accessor :default_configuration

      # The body of the reply to a GET request for a URI, or for a host, a path and a port.
      def get(...) = get_response(...).body

      # Writes that body to standard output.
      def get_print(*target)
        get_response(*target) { |response| response.read_body { $stdout.print it } }
        nil
      end

      # The reply to a GET request for a URI and headers, or for a host, a path and a port. A block gets it before
      # its body is read.
      def get_response(target, path_or_headers = nil, port = nil, &block)
        return start(target, port) { it.request_get(path_or_headers, &block) } if path_or_headers && !path_or_headers.is_a?(Hash)

        start_at(target) { it.request_get(target, path_or_headers, &block) }
      end

      # The reply to a POST request with this body.
      def post(uri, data, headers = nil) = start_at(uri) { it.post(uri, data, headers) }

      # The reply to a PUT request with this body.
      def put(uri, data, headers = nil) = start_at(uri) { it.put(uri, data, headers) }

      # The reply to a POST request with the fields of a form.
      def post_form(uri, fields)
        request = Post.new(uri)
        request.form_data = fields
        request.basic_auth(uri.user, uri.password) if uri.user
        start_at(uri) { it.request(request) }
      end

      # Connects, with any settings given as keywords. With a block, passes the client to that and then disconnects.
      def start(address, *arguments, &)
        settings = arguments.last.is_a?(Hash) ? arguments.pop : {}
        port, *proxy = arguments
        http = new(address, port || (https_default_port if settings[:use_ssl]), *proxy)
        settings.each { |name, value| http.public_send(:"#{name}=", value) if http.respond_to?(:"#{name}=") }
        http.start(&)
      end

      alias newobj new

      # Makes a client, which is not yet connected. The proxy comes from `http_proxy` unless an address or nil is given.
      def new(address, port = nil, proxy_address = :ENV, proxy_port = nil, proxy_user = nil, proxy_pass = nil, no_proxy = nil,
              proxy_use_ssl = nil)
        http = super(address, port)
        proxy = proxy_class? ? proxy_settings : [proxy_address, proxy_port, proxy_user, proxy_pass, proxy_use_ssl]
        http.__send__(:choose_proxy, *proxy, no_proxy)
        http
      end

      # 80.
      def default_port = http_default_port

      def http_default_port = 80

      def https_default_port = 443

      def socket_type = BufferedIO

      def version_1_2 = true
      alias version_1_2? version_1_2
      alias is_version_1_2? version_1_2

      def version_1_1? = false
      alias is_version_1_1? version_1_1?

      private

      def start_at(uri, &) = start(uri.hostname, uri.port, use_ssl: uri.scheme == "https", &)
    end

    # The server's name and port.
    attr_reader :address, :port

    # The local address to connect from.
    attr_accessor :local_host, :local_port

    # The seconds that connecting may take, and for which an idle connection is used again.
    attr_accessor :open_timeout, :keep_alive_timeout

    # The seconds that each wait may take. `continue_timeout` is the wait for `100 Continue`.
    attr_reader :read_timeout, :write_timeout, :continue_timeout

    # How often a request that is safe to repeat is sent again after the connection fails.
    attr_reader :max_retries

    # Whether a body that is shorter than its Content-Length is accepted. It starts as false, so that raises EOFError.
    attr_accessor :ignore_eof

    # The encoding that bodies are given, or true for the one that each reply names.
    attr_reader :response_body_encoding

    attr_accessor :close_on_empty_response, *SSL_ATTRIBUTES

    def initialize(address, port = nil)
      @address = address
      @port = port || HTTP.default_port
      @started = @use_ssl = false
      @proxy_from_env = false
      DEFAULTS.merge(self.class.default_configuration&.slice(*DEFAULTS.keys) || {}).each do |name, value|
        instance_variable_set(:"@#{name}", value)
      end
    end

    def inspect = "#<#{self.class} #{@address}:#{@port} open=#{started?}>"

    %i[read_timeout write_timeout continue_timeout].each do |name|
      define_method(:"#{name}=") do |seconds|
        @socket&.public_send(:"#{name}=", seconds)
        instance_variable_set(:"@#{name}", seconds)
      end
    end

    def max_retries=(count)
      raise ArgumentError, "max_retries should be non-negative integer number" if count.to_int.negative?

      @max_retries = count.to_int
    end

    def response_body_encoding=(encoding)
      @response_body_encoding = encoding.is_a?(String) ? Encoding.find(encoding) : encoding
    end

    # Writes all the traffic to an IO. It includes any passwords.
    def set_debug_output(output)
      warn "Net::HTTP#set_debug_output called after HTTP started", uplevel: 1 if started?
      @debug_output = output
    end

    # The numeric address that is connected to, or that will be in place of looking up the name.
    def ipaddr = started? ? @socket.io.peeraddr[3] : @ipaddr

    def ipaddr=(address)
      raise IOError, "ipaddr value changed, but session already started" if started?

      @ipaddr = address
    end

    # Whether the connection uses TLS. The certificate and the host's name are checked unless `verify_mode` says not to.
    def use_ssl? = @use_ssl

    def use_ssl=(flag)
      raise IOError, "use_ssl value changed, but session already started" if started? && @use_ssl != !!flag

      @use_ssl = !!flag
    end

    # The server's certificate, or nil.
    def peer_cert = (@socket.io.peer_cert if use_ssl? && @socket)

    # Whether `start` has been called, and `finish` has not.
    def started? = @started
    alias active? started?

    # Connects. With a block, passes the client to that and then disconnects.
    def start
      raise IOError, "HTTP session already opened" if started?
      return tap { do_start } unless block_given?

      begin
        do_start
        yield self
      ensure
        do_finish
      end
    end

    # Disconnects.
    def finish
      raise IOError, "HTTP session not yet started" unless started?

      do_finish
    end

    private

    def do_start
      connect
      @started = true
    end

    def do_finish
      @started = false
      @socket&.close
      @socket = nil
    end
  end

  HTTPSession = HTTP
end

require "net/http/exceptions"
require "net/http/header"
require "net/http/generic_request"
require "net/http/requests"
require "net/http/response"
require "net/http/responses"
require "net/http/proxy"
require "net/http/connection"
require "net/http/verbs"
