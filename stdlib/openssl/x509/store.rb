require "openssl"
require "rbsub/openssl/pem"

module OpenSSL
  module X509
    # The authorities that are trusted to sign certificates.
    class Store
      # The number of the last verdict of `verify`.
      attr_reader :error

      def initialize
        @certificates = []
        @uses_system = false
      end

      # Trusts the authorities that the system does, or those in `SSL_CERT_FILE` and `SSL_CERT_DIR`.
      def set_default_paths
        @uses_system = true
        nil
      end

      # Trusts a Certificate.
      def add_cert(certificate) = add([certificate.to_der])

      # Trusts the certificates in a PEM file.
      def add_file(path)
        found = certificates_in(path)
        raise StoreError, "X509_LOOKUP_load_file: no certificate found in #{path}" if found.empty?

        add(found)
      end

      # Trusts the certificates in a folder that have the names that `openssl rehash` gives.
      def add_path(folder)
        names = Dir.glob("*", base: folder).grep(/\A\h{8}\.\d+\z/)
        add(names.flat_map { certificates_in(File.join(folder, it)) })
      end

      # Whether a server's certificate is in date, and is signed by a trusted authority, perhaps through others.
      def verify(certificate, others = nil)
        LeftOut.refuse("a block for #{self.class}#verify") if block_given?

        @error = trust.check([certificate, *others].map(&:to_der))
        @error == V_OK
      end

      # The words for `error`.
      def error_string = @error && VERDICTS.dig(@error, 1)

      # Accepts the flags that describe what is always done.
      def flags=(flags)
        LeftOut.refuse("the verification flags #{flags}") unless flags.nobits?(~(V_FLAG_TRUSTED_FIRST | V_FLAG_PARTIAL_CHAIN))
      end

      LeftOut.instance_methods_of(self, %i[add_crl chain purpose= time= trust= verify_callback=])

      private

      def add(certificates)
        @certificates += certificates
        self
      end

      def certificates_in(path) = File.file?(path) ? PEM.decode(File.binread(path), "CERTIFICATE") : []

      # A certificate that signs itself is believed only if it is given, so those of SSL_CERT_FILE are given too.
      def trust
        chosen = ENV[DEFAULT_CERT_FILE_ENV] if @uses_system
        Trust.of(chosen ? @certificates + certificates_in(chosen) : @certificates, @uses_system)
      end
    end

    # What a `verify_callback` is told about one certificate.
    class StoreContext
      # The certificates that the other end sent, and the place in them of this one.
      attr_reader :chain, :error_depth

      # The number of the verdict.
      attr_accessor :error

      def initialize(chain, error_depth, error)
        LeftOut.refuse("#{self.class}.new") unless chain.is_a?(Array)

        @chain = chain
        @error_depth = error_depth
        @error = error
      end

      # The certificate that is being judged.
      def current_cert = chain[error_depth]

      # The words for `error`.
      def error_string = VERDICTS.dig(error, 1) || "unknown certificate verification error"
    end
  end
end
