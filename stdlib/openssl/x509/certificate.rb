require "openssl"
require "rbsub/openssl/pem"

module OpenSSL
  module X509
    # A certificate that has been read from PEM or DER.
    class Certificate
      # Returns all the certificates in some text.
      def self.load(source)
        text = PEM.bytes_of(source)
        parts = PEM.decode(text, "CERTIFICATE")
        (parts.empty? ? [text] : parts).map { new(it) }
      end

      # Returns all the certificates in a file.
      def self.load_file(path) = load(File.binread(path))

      # The version, counted from 0, and the serial number, which is an Integer.
      attr_reader :version, :serial

      # Reads the first certificate in a string or an IO.
      def initialize(source = nil)
        LeftOut.refuse("making a certificate with #{self.class}.new") if source.nil?

        text = PEM.bytes_of(source)
        @der = PEM.decode(text, "CERTIFICATE").first || text
        fields = Trust.fields(@der) or raise CertificateError, "PEM_read_bio_X509: no start line (Expecting: CERTIFICATE)"
        @version, @serial, @subject, @issuer, @from, @until = fields
      end

      # Returns the Name of whoever it is for.
      def subject = Name.new(@subject)

      # Returns the Name of whoever signed it.
      def issuer = Name.new(@issuer)

      # Returns the time from which it is valid.
      def not_before = Time.at(@from).utc

      # Returns the time at which it expires.
      def not_after = Time.at(@until).utc

      # Returns it as bytes.
      def to_der = @der.dup

      # Returns it as text.
      def to_pem = PEM.encode(@der, "CERTIFICATE")
      alias to_s to_pem

      # Describes it for a person. The key and the extensions are not shown.
      def to_text
        <<~TEXT
          Certificate:
              Data:
                  Version: #{version + 1} (0x#{version})
                  Serial Number: #{serial} (0x#{serial.to_s(16)})
                  Issuer: #{issuer.to_utf8}
                  Validity
                      Not Before: #{not_before.strftime("%b %e %T %Y GMT")}
                      Not After : #{not_after.strftime("%b %e %T %Y GMT")}
                  Subject: #{subject.to_utf8}
        TEXT
      end

      def ==(other) = other.is_a?(Certificate) && @der == other.to_der

      def inspect
        "#<#{self.class}: subject=#{subject.inspect}, issuer=#{issuer.inspect}, serial=#{serial}, " \
          "not_before=#{not_before.inspect}, not_after=#{not_after.inspect}>"
      end

      LeftOut.instance_methods_of(self, %i[
        add_extension check_private_key extensions extensions= issuer= not_after= not_before= public_key public_key= serial=
        sign signature_algorithm subject= tbs_bytes verify version=
      ])
    end
  end
end
