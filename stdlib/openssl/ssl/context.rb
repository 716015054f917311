require "openssl"

module OpenSSL
  module SSL
    # The settings for TLS connections. A new one checks nothing, as in Ruby: `set_params` turns the checks on.
    class SSLContext
      DEFAULT_PARAMS = {
        verify_mode: VERIFY_PEER, verify_hostname: true, options: OP_ALL & ~OP_DONT_INSERT_EMPTY_FRAGMENTS | OP_NO_COMPRESSION
      }
      DEFAULT_CERT_STORE = X509::Store.new.tap(&:set_default_paths)

      SESSION_CACHE_OFF = 0
      SESSION_CACHE_CLIENT = 1
      SESSION_CACHE_SERVER = 2
      SESSION_CACHE_BOTH = 3
      SESSION_CACHE_NO_INTERNAL_STORE = 0x200

      VERSIONS = {
        SSL2: SSL2_VERSION, SSL3: SSL3_VERSION, TLS1: TLS1_VERSION, TLS1_1: TLS1_1_VERSION, TLS1_2: TLS1_2_VERSION, TLS1_3: TLS1_3_VERSION
      }.freeze
      private_constant :VERSIONS

      # VERIFY_NONE or VERIFY_PEER, and whether the certificate must also be for the socket's `hostname`.
      attr_accessor :verify_mode, :verify_hostname

      # A Proc that is given the verdict and an X509::StoreContext for each of a server's certificates, and decides.
      attr_accessor :verify_callback

      # The most certificates that may come between the other end's and an authority.
      attr_accessor :verify_depth

      # The trusted authorities: an X509::Store, a PEM file and a folder.
      attr_accessor :cert_store, :ca_file, :ca_path

      # This end's certificate, its private key, and the certificates between it and an authority.
      attr_accessor :cert, :key, :extra_chain_cert

      # The application protocols that are offered, such as `["http/1.1"]`.
      attr_accessor :alpn_protocols

      # A Proc that a server calls with the socket and the name that a client asked for. It may not choose another context.
      attr_accessor :servername_cb

      # The `OP_` flags. Those that turn a version off and OP_IGNORE_UNEXPECTED_EOF have an effect.
      attr_accessor :options

      # Settings of the session cache. No session is ever resumed, so they have no effect.
      attr_accessor :session_cache_mode, :session_cache_size, :session_id_context, :session_new_cb, :timeout
      alias ssl_timeout timeout
      alias ssl_timeout= timeout=

      def initialize(version = nil)
        @verify_mode = VERIFY_NONE
        @verify_hostname = false
        @options = OP_NO_COMPRESSION
        self.ssl_version = version if version
      end

      # Applies these settings on top of the safe ones: the certificate and the host are checked, with the system's
      # authorities unless others are named.
      def set_params(settings = {})
        settings = DEFAULT_PARAMS.merge(settings)
        self.options |= settings.delete(:options) || 0
        settings.each { |name, value| public_send(:"#{name}=", value) }
        self.cert_store = DEFAULT_CERT_STORE unless verify_mode == VERIFY_NONE || ca_file || ca_path || cert_store
        settings
      end

      # Sets the oldest version, as a number or a name such as `:TLS1_2`.
      def min_version=(version)
        @min_version = version_number(version)
      end

      # Sets the newest version.
      def max_version=(version)
        @max_version = version_number(version)
      end

      # Allows one version only, such as `:TLSv1_2`.
      def ssl_version=(name)
        name = name.to_s.sub(/_(client|server)\z/, "")
        self.min_version = self.max_version = (name.sub("v", "") unless %w[SSLv23 TLS].include?(name))
      end

      # Accepts a list that allows modern cipher suites. Those are the only ones here, and the list does not narrow them.
      def ciphers=(list)
        names = [*list].flatten.join(":").split(/[:, ]/)
        LeftOut.refuse("the ciphers #{list}") unless list.nil? || names.any?(/\A(ALL\z|DEFAULT|HIGH\z|EECDH|ECDHE?(\z|.*(GCM|CHACHA20)))/)
      end

      # Sets this end's certificate and key.
      def add_certificate(certificate, key, others = nil)
        LeftOut.refuse("more than one certificate in a context") if cert

        @cert = certificate
        @key = key
        @extra_chain_cert = others
        self
      end

      # Reads the authorities and freezes the context. A connection does this when it is made.
      def setup
        return if frozen?

        @settings = { versions:, chain: [*cert, *extra_chain_cert].map(&:to_der), key: key&.to_der, protocols: alpn_protocols.to_a }
        @trust = authorities.__send__(:trust) if verifies?
        freeze
        true
      end

      # Libraries pass on every setting that they have, so one that is left out may still be set to nil.
      %i[
        alpn_select_cb ciphersuites client_ca client_cert_cb ecdh_curves groups keylog_cb npn_protocols npn_select_cb
        renegotiation_cb security_level sigalgs tmp_dh tmp_dh_callback
      ].each do |name|
        define_method(:"#{name}=") { |value| LeftOut.refuse("#{self.class}##{name}=") unless value.nil? }
      end

      LeftOut.instance_methods_of(self, %i[ciphers enable_fallback_scsv flush_sessions security_level session_add session_remove])

      private

      def verifies? = verify_mode.to_i.anybits?(VERIFY_PEER)

      def trust = @trust || authorities.__send__(:trust)

      def client_channel(host, checks:)
        Channel.client(host, verify_hostname && host, trust: (@trust if checks), **@settings)
      end

      def server_channel
        LeftOut.refuse("verify_callback in a server") if verify_callback && verifies?

        Channel.server(verify_mode.to_i.anybits?(VERIFY_FAIL_IF_NO_PEER_CERT), trust: @trust, **@settings)
      end

      def version_number(version)
        return version&.nonzero? if version.nil? || version.is_a?(Integer)

        VERSIONS.fetch(version.to_sym) { raise ArgumentError, "unrecognized version #{version.to_s.inspect}" }
      end

      def versions
        switches = { TLS1_2_VERSION => OP_NO_TLSv1_2, TLS1_3_VERSION => OP_NO_TLSv1_3 }
        allowed = switches.select { |number, off| (@min_version..@max_version).cover?(number) && options.to_i.nobits?(off) }
        allowed.empty? ? LeftOut.refuse("versions of TLS before 1.2") : allowed.keys
      end

      def authorities
        store = cert_store&.dup || X509::Store.new
        store.add_file(ca_file) if ca_file
        store.add_path(ca_path) if ca_path
        store
      rescue X509::StoreError
        raise SSLError, "SSL_CTX_load_verify_file: no certificate found in #{ca_file}"
      end
    end
  end
end
