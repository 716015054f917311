require "openssl"
require "rbsub/openssl/pem"

module OpenSSL
  # Private keys, for the `key` of a TLS connection. Making keys, signing and encrypting with them are left out.
  module PKey
    # Raised for text that is not a key.
    class PKeyError < OpenSSLError; end
    DHError = DSAError = ECError = RSAError = PKeyError

    # Reads an RSA, EC or Ed25519 private key in PEM or DER, from a string or an IO.
    def self.read(source, _password = nil)
      key = PKey.new(source)
      { "RSA" => RSA, "ECDSA" => EC }.fetch(key.__send__(:kind), PKey).new(key)
    end

    LeftOut.class_methods(self, %i[generate_key generate_parameters new_raw_private_key new_raw_public_key])

    # A private key.
    class PKey
      # Reads a key in PEM or DER.
      def initialize(source = nil, _password = nil)
        LeftOut.refuse("making a key with #{self.class}.new") if source.nil? || source.is_a?(Integer)
        LeftOut.refuse("#{self.class} in a build without TLS") unless OpenSSL.const_defined?(:Trust, false)

        text = PEM.bytes_of(source)
        LeftOut.refuse("keys that are encrypted with a password") if text.match?(/^(-----BEGIN |Proc-Type: 4,)ENCRYPTED/n)
        @der = PEM.decode(text, "PRIVATE KEY").first
        LeftOut.refuse("public keys") if !@der && text.match?(/^-----BEGIN .*PUBLIC KEY/n)
        LeftOut.refuse("making a key with #{self.class}.new") if text.match?(/\A(prime|secp|sect|brainpool)\w+\z/n)
        @der ||= text
        raise PKeyError, "Could not parse PKey" unless kind
      end

      # True.
      def private? = true

      # Returns the key's bytes, in the form in which it was read.
      def to_der = @der.dup

      # Shows nothing of the key.
      def inspect = "#<#{self.class} #{kind}>"

      LeftOut.class_methods(self, %i[generate builtin_curves])
      LeftOut.instance_methods_of(self, %i[
        sign verify sign_raw verify_raw verify_recover sign_pss verify_pss dsa_sign_asn1 dsa_verify_asn1 encrypt decrypt
        public_encrypt public_decrypt private_encrypt private_decrypt derive dh_compute_key public_key private_key group
        params n e d to_pem export to_text public_to_pem public_to_der private_to_pem private_to_der raw_public_key
        raw_private_key
      ])

      private

      def kind = Trust.key_kind(@der)
    end

    # An RSA private key.
    class RSA < PKey; end

    # A private key on the curve P-256 or P-384.
    class EC < PKey
      LeftOut.classes(self, %i[Group Point])
    end

    LeftOut.classes(self, %i[DH DSA])
  end
end
