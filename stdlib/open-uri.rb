require "stringio"
require "time"
require "uri"

module URI
  # Opens an HTTP or HTTPS address for reading, and anything else as Kernel#open does.
  #
  #   URI.open("https://example.com/", "User-Agent" => "me", read_timeout: 5) { |page| page.read }
  #
  # String keys are header fields. OpenURI::Options lists the others. Redirects are followed, and any other status but
  # 2xx raises OpenURI::HTTPError.
  def self.open(name, *arguments, **options, &)
    name = parse(name) if name.is_a?(String) && name.match?(%r{\A(https?|ftp)://}i)
    name.respond_to?(:open) ? name.open(*arguments, **options, &) : super
  end
end

# Reads web addresses as if they were files. See URI.open.
module OpenURI
  VERSION = "0.5.0"

  # The options, and the defaults of those that have one.
  Options = {
    proxy: true, proxy_http_basic_authentication: nil, http_basic_authentication: nil, progress_proc: nil,
    content_length_proc: nil, read_timeout: 60, open_timeout: 60, ssl_ca_cert: nil, ssl_verify_mode: nil, ssl_min_version: nil,
    ssl_max_version: nil, ftp_active_mode: false, redirect: true, encoding: nil, max_redirects: 64, request_specific_fields: nil
  }.freeze

  # Raised for a status that is not a success.
  class HTTPError < StandardError
    # The body, with the methods of OpenURI::Meta.
    attr_reader :io

    def initialize(message, io)
      super(message)
      @io = io
    end
  end

  # Raised for a redirect when `redirect: false` was given.
  class HTTPRedirect < HTTPError
    # Where the redirect leads.
    attr_reader :uri

    def initialize(message, io, uri)
      super(message, io)
      @uri = uri
    end
  end

  # Raised after `max_redirects` redirects.
  class TooManyRedirects < HTTPError; end

  # What is known about a page. The IO from `open` and the String from `read` have these methods.
  module Meta
    # Gives `object` these methods, and the facts of `source`.
    def self.init(object, source = nil)
      object.extend(self)
      object.status = source&.status
      object.base_uri = source&.base_uri
      source&.metas&.each { |name, values| object.meta_add_field2(name, values) }
    end

    # The code and the message, such as `["200", "OK"]`, and the URI after any redirects.
    attr_accessor :status, :base_uri

    # The header fields, each with an array of values.
    def metas = @metas ||= {}

    # The header fields, each with its values joined.
    def meta = @meta ||= {}

    def meta_add_field(name, value) = meta_add_field2(name, [value])

    def meta_add_field2(name, values)
      metas[name.downcase] = values
      meta[name.downcase] = values.join(", ")
    end

    # The Last-Modified time, or nil.
    def last_modified = meta["last-modified"]&.then { Time.httpdate(it) }

    # The media type, without its parameters.
    def content_type = meta["content-type"].to_s[%r{\A\s*([^\s;/]+/[^\s;]+)}, 1]&.downcase || "application/octet-stream"

    # The charset that the page names. Without one it is the block's value, or `"utf-8"` for text.
    def charset
      named = meta["content-type"].to_s[/;\s*charset\s*=\s*"?([^\s";]+)/i, 1]
      named&.downcase || (block_given? ? yield : ("utf-8" if content_type.start_with?("text/")))
    end

    # The codings that the body still has, such as `["br"]`.
    def content_encoding = meta["content-encoding"].to_s.downcase.scan(/[^\s,]+/)
  end

  # Gives a URI the means to fetch itself.
  module OpenRead
    # Opens the page, as URI.open does.
    def open(...) = OpenURI.open_uri(self, ...)

    # The page's body, with the methods of OpenURI::Meta.
    def read(options = {}) = self.open(options) { |page| page.read.tap { Meta.init(it, page) } }
  end

  # One call of `open`, through its redirects.
  class Fetch
    # A longer body goes to a temporary file.
    MEMORY_LIMIT = 10_240
    REDIRECTS = %w[301 302 303 307 308].freeze
    CREDENTIALS = %w[authorization cookie proxy-authorization].freeze

    def initialize(options)
      @headers, settings = options.partition { |name, _| !name.is_a?(Symbol) }.map(&:to_h)
      (settings.keys - Options.keys).each { raise ArgumentError, "unrecognized option: #{it}" }
      raise ArgumentError, "multiple proxy options specified" if settings.key?(:proxy) && settings.key?(:proxy_http_basic_authentication)

      @options = Options.merge(settings)
    end

    def follow(uri)
      visited = []
      loop do
        page = fetch(uri)
        code = page.status.first
        return page if code.start_with?("2")
        raise HTTPError.new(page.status.join(" "), page) unless REDIRECTS.include?(code)

        uri = next_uri(uri, page)
        raise "HTTP redirection loop: #{uri}" if visited.include?(uri)
        raise TooManyRedirects.new("Too many redirects", page) if (visited << uri).size > (@options[:max_redirects] || Float::INFINITY)
      end
    end

    private

    def next_uri(uri, page)
      target = uri + URI.parse(page.meta["location"] || raise(URI::InvalidURIError))
      raise HTTPRedirect.new(page.status.join(" "), page, target) unless @options[:redirect]
      raise "redirection forbidden: #{uri} -> #{target}" unless OpenURI.redirectable?(uri, target)

      @options[:http_basic_authentication] = nil
      @options[:request_specific_fields] = nil if @options[:request_specific_fields].is_a?(Hash)
      same_server = [uri.scheme, uri.host, uri.port] == [target.scheme, target.host, target.port]
      @headers = @headers.reject { |name, _| CREDENTIALS.include?(name.downcase) } unless same_server
      target
    rescue URI::InvalidURIError
      raise HTTPError.new("#{page.status.join(" ")} (Invalid Location URI)", page)
    end

    def fetch(uri)
      raise NotImplementedError, "rbsub does not support #{uri.scheme} in open-uri" unless uri.is_a?(URI::HTTP)
      raise ArgumentError, "userinfo not supported.  [RFC3986]" if uri.userinfo

      page = nil
      client(uri).start { |http| http.request(request(uri)) { page = download(it) } }
      page.base_uri = uri
      page
    end

    def request(uri)
      extra = @options[:request_specific_fields]
      extra = extra.call(uri) if extra.is_a?(Proc)
      raise ArgumentError, "Invalid request_specific_fields: #{extra.inspect}" unless extra.nil? || extra.is_a?(Hash)

      request = Net::HTTP::Get.new(uri.request_uri, @headers.merge(extra || {}))
      request.basic_auth(*@options[:http_basic_authentication]) if @options[:http_basic_authentication]
      request
    end

    def client(uri)
      http = Net::HTTP.new(uri.hostname, uri.port, *proxy_for(uri))
      http.read_timeout = @options[:read_timeout]
      http.open_timeout = @options[:open_timeout]
      secure(http) if uri.is_a?(URI::HTTPS)
      http
    end

    def proxy_for(uri)
      proxy, *credentials = @options[:proxy_http_basic_authentication] || [@options[:proxy]]
      proxy = proxy == true ? uri.find_proxy : proxy && URI(proxy) or return [nil]
      raise "Non-HTTP proxy URI: #{proxy}" unless proxy.instance_of?(URI::HTTP)

      credentials = [proxy.user, proxy.password].map { it && URI.decode_uri_component(it) } if credentials.empty?
      [proxy.hostname, proxy.port, *credentials]
    end

    def secure(http)
      http.use_ssl = true
      http.verify_mode, http.min_version, http.max_version = @options.values_at(:ssl_verify_mode, :ssl_min_version, :ssl_max_version)
      return unless @options[:ssl_ca_cert]

      http.cert_store = store = OpenSSL::X509::Store.new
      Array(@options[:ssl_ca_cert]).each { File.directory?(it) ? store.add_path(it) : store.add_file(it) }
    end

    def download(response)
      is_wanted = response.is_a?(Net::HTTPSuccess)
      @options[:content_length_proc]&.call(response.content_length) if is_wanted
      page = StringIO.new("".b)
      response.read_body do |piece|
        page << piece
        page = spill(page) if page.is_a?(StringIO) && page.size > MEMORY_LIMIT
        @options[:progress_proc]&.call(page.pos) if is_wanted
      end
      describe(page, response)
    end

    def spill(page)
      require "tempfile"
      Tempfile.new("open-uri", binmode: true).tap { it << page.string }
    end

    def describe(page, response)
      page.rewind
      Meta.init(page)
      page.status = [response.code, response.message]
      response.each_name { page.meta_add_field2(it, response.get_fields(it)) }
      page.set_encoding(Encoding.name_list.find { it.casecmp?(page.charset.to_s) } || Encoding::BINARY)
      page
    end
  end
  private_constant :Fetch

  # Whether a redirect may be followed. One from HTTPS to HTTP may not.
  def self.redirectable?(from, to) = from.scheme.casecmp?(to.scheme) || from.scheme.casecmp?("http") && to.scheme.casecmp?("https")

  # What URI.open does for an HTTP or HTTPS address.
  def self.open_uri(name, *arguments)
    require "net/http"
    options = arguments.last.is_a?(Hash) ? arguments.pop : {}
    raise ArgumentError, "extra arguments" if arguments.size > 2

    mode, encoding = arguments.first.is_a?(String) ? arguments.first.split(":") : arguments.first
    raise ArgumentError, "invalid access mode #{mode} (#{URI(name).class} resource is read only.)" unless [nil, "r", "rb", File::RDONLY].include?(mode)
    raise ArgumentError, "encoding specified twice" if encoding && options[:encoding]

    page = Fetch.new(options).follow(URI(name))
    page.set_encoding(encoding || options[:encoding]) if encoding || options[:encoding]
    return page unless block_given?

    begin
      yield page
    ensure
      page.respond_to?(:close!) ? page.close! : page.close
    end
  end
end

URI::HTTP.include(OpenURI::OpenRead)
URI::FTP.include(OpenURI::OpenRead)
