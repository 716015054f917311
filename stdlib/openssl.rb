require "openssl.so"
require "digest"
require "rbsub/openssl/left_out"

module OpenSSL
  VERSION = "4.0.2"

  # The release of OpenSSL whose behaviour this library has. Gems read these to choose a way of working.
  OPENSSL_VERSION = OPENSSL_LIBRARY_VERSION = "OpenSSL 3.0.0 (rustls and RustCrypto)"
  OPENSSL_VERSION_NUMBER = 0x30000000
  OPENSSL_FIPS = false

  private_constant :Aes, :Hasher

  autoload :Cipher, "openssl/cipher"
  autoload :Digest, "openssl/digest"
  autoload :HMAC, "openssl/hmac"
  autoload :KDF, "openssl/kdf"
  autoload :PKCS5, "openssl/kdf"
  autoload :PKey, "openssl/pkey"

  # Compares two strings of any lengths, in a time that does not depend on where they differ.
  #
  #   OpenSSL.secure_compare("token", "token")  # => true
  def self.secure_compare(left, right)
    fixed_length_secure_compare(Digest.digest("SHA256", left), Digest.digest("SHA256", right)) && left == right
  end

  # Returns the digest class with this name.
  def self.Digest(name) = Digest.const_get(name)

  # False, since there is no such mode.
  def self.fips_mode = false

  # An empty array, since every failure is raised.
  def self.errors = []

  # Random bytes from the operating system.
  module Random
    class RandomError < OpenSSLError; end

    module_function

    # Returns `count` bytes that are fit for keys.
    def random_bytes(count) = ::Random.urandom(count)

    # The same as `random_bytes`.
    def pseudo_bytes(count) = ::Random.urandom(count)

    # True, since the operating system does the seeding.
    def status? = true
  end

  # The numbers of the string types that a certificate's names have.
  module ASN1
    UTF8STRING = 12
    PRINTABLESTRING = 19
    T61STRING = 20
    IA5STRING = 22
    BMPSTRING = 30

    class ASN1Error < OpenSSLError; end

    LeftOut.class_methods(self, %i[decode decode_all traverse Integer Sequence Set OctetString BitString ObjectId Null Boolean])
    LeftOut.classes(self, %i[ASN1Data Primitive Constructive Integer Sequence Set OctetString BitString ObjectId Null Boolean])
  end

  LeftOut.classes(self, %i[BN Config Engine Netscape OCSP PKCS7 PKCS12 Provider Timestamp])
  %i[BNError ConfigError HMACError].each { const_set(it, Class.new(OpenSSLError)) }
end

if OpenSSL.const_defined?(:Channel, false)
  require "openssl/x509"
  require "openssl/ssl"
else
  require "rbsub/openssl/without_tls"
end
