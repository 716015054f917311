require "openssl"
require "rbsub/openssl/cipher_modes"

module OpenSSL
  # AES with a key of 128, 192 or 256 bits, in CBC, CTR or GCM.
  #
  #   cipher = OpenSSL::Cipher.new("aes-256-gcm").encrypt
  #   key = cipher.random_key
  #   iv = cipher.random_iv
  #   secret = cipher.update("text") + cipher.final
  #   tag = cipher.auth_tag
  #
  # To decrypt, call `decrypt`, set `key`, `iv` and `auth_tag`, and trust the text only when `final` has returned.
  class Cipher
    # Raised for a call that comes out of turn, and for a message that cannot be decrypted.
    class CipherError < OpenSSLError; end

    # Raised by `final` when a message in GCM has been changed, or the key is wrong.
    class AuthTagError < CipherError; end

    MODES = { "CBC" => Chained, "CTR" => Counted, "GCM" => Authenticated }.freeze
    OTHERS = /\A(AES-?\d+-|ARIA|BF|BLOWFISH|CAMELLIA|CAST|CHACHA20|DES|IDEA|ID-|RC[245]|SEED|SM4)/
    TAG_LENGTH = 16
    private_constant :MODES, :OTHERS, :TAG_LENGTH

    # Returns the names of the ciphers.
    def self.ciphers = [128, 192, 256].flat_map { |bits| [*MODES.keys.map { "aes-#{bits}-#{it.downcase}" }, "aes#{bits}"] }

    # The number of bytes in a key.
    attr_reader :key_len

    # Makes the cipher with this name, such as `"aes-256-gcm"`.
    def initialize(name)
      full = String.new(name).upcase.sub(/\AAES(\d+)\z/, 'AES-\1-CBC').sub(/\AID-AES/, "AES-")
      bits, @mode = full.match(/\AAES-(128|192|256)-(CBC|CTR|GCM)\z/)&.captures
      LeftOut.refuse("the #{name} cipher") if !bits && full.match?(OTHERS)
      raise CipherError, "unsupported cipher algorithm: #{name}" unless bits

      @key_len = bits.to_i / 8
      @encrypts = false
      @padded = true
    end

    # Returns a name such as `"AES-256-GCM"`.
    def name = "AES-#{key_len * 8}-#{@mode}"

    # Shows nothing of the key.
    def inspect = to_s

    # Whether messages have a tag, as they do in GCM.
    def authenticated? = @mode == "GCM"

    # Returns the number of bytes in an initialisation vector.
    def iv_len = authenticated? ? 12 : 16

    # Returns the number of bytes that a message is padded to a multiple of.
    def block_size = @mode == "CBC" ? 16 : 1

    # Prepares to encrypt. The key is set after this.
    def encrypt = turn(encrypts: true)

    # Prepares to decrypt. The key is set after this.
    def decrypt = turn(encrypts: false)

    # Sets the key, which has `key_len` bytes.
    def key=(key)
      @key = sized(key, key_len, "key")
      reset
    end

    # Sets the initialisation vector, which has `iv_len` bytes.
    def iv=(iv)
      @iv = sized(iv, iv_len, "iv")
      @message = nil
    end

    # Sets and returns a random key.
    def random_key = self.key = Random.random_bytes(key_len)

    # Sets and returns a random initialisation vector.
    def random_iv = self.iv = Random.random_bytes(iv_len)

    def key_len=(length)
      raise CipherError, "invalid key length" unless length == key_len
    end

    def iv_len=(length)
      raise CipherError, "cipher does not support AEAD" unless authenticated?

      LeftOut.refuse("GCM with an IV of #{length} bytes") unless length == iv_len
    end

    # With 0, a message in CBC is not padded, and must be whole blocks.
    def padding=(padding)
      @padded = !Integer(padding).zero?
    end

    # Sets the key and the vector from a password, as `openssl enc` does without `-pbkdf2`. OpenSSL::KDF is safer.
    def pkcs5_keyivgen(password, salt = nil, iterations = nil, digest = nil)
      raise CipherError, "salt must be an 8-octet string" if salt && salt.bytesize != 8
      raise ArgumentError, "iterations must be a positive integer" if iterations && iterations < 1

      hash = Digest.new(digest || "MD5")
      material = "".b
      last = "".b
      while material.bytesize < key_len + iv_len
        last = (iterations || 2048).times.inject(last + password.b + salt.to_s.b) { |bytes, _| hash.digest(bytes) }
        material << last
      end
      self.key = material[0, key_len]
      self.iv = material[key_len, iv_len]
      nil
    end

    # Starts the message again. GCM then needs a new vector, since using one twice gives the key away.
    def reset
      @iv = nil if authenticated? && @message
      @message = nil
      self
    end

    # Encrypts or decrypts more of the message, and returns the bytes that are ready.
    def update(text, buffer = nil)
      bytes = message.update(bytes_of(text), padded: @padded)
      buffer ? buffer.replace(bytes) : bytes
    end

    # Returns the last bytes of the message. When decrypting, this is the call that checks the padding or the tag.
    def final
      bytes = message.finish(padded: @padded)
      check_tag if authenticated? && !@encrypts
      bytes
    end

    # Adds bytes that the tag covers, but which are not encrypted. It comes before `update`.
    def auth_data=(text)
      raise CipherError, "AEAD not supported by this cipher" unless authenticated?

      message.associate(bytes_of(text))
    end

    # Returns the tag of the message that `final` has just finished encrypting.
    def auth_tag(length = TAG_LENGTH)
      raise CipherError, "authentication tag not supported by this cipher" unless authenticated?

      tag = @message&.tag if @encrypts && length.between?(1, TAG_LENGTH)
      tag ? tag[0, length] : raise(CipherError, "retrieving the authentication tag failed: invalid tag")
    end

    # Sets the tag that `final` checks. As in Ruby a short tag is accepted, so check the length of one that you are sent.
    def auth_tag=(tag)
      raise CipherError, "authentication tag not supported by this cipher" unless authenticated?

      tag = bytes_of(tag)
      raise CipherError, "unable to set AEAD tag: invalid tag" if @encrypts || !tag.bytesize.between?(1, TAG_LENGTH)

      @expected_tag = tag
    end

    LeftOut.instance_methods_of(self, %i[auth_tag_len= ccm_data_len=])

    private

    def initialize_copy(_original) = (LeftOut.refuse("copying a cipher in the middle of a message") if @message)

    def turn(encrypts:)
      @encrypts = encrypts
      @key = @expected_tag = nil
      reset
    end

    def bytes_of(text) = String.new(text).force_encoding(Encoding::BINARY)

    def sized(text, length, what)
      bytes_of(text).tap { raise ArgumentError, "#{what} must be #{length} bytes" unless it.bytesize == length }
    end

    def message
      raise CipherError, "key not set" unless @key
      raise CipherError, "EVP_CipherUpdate: cipher operation failed" if authenticated? && !@iv

      @message ||= MODES[@mode].new(@key, @iv || "\0" * iv_len, @encrypts)
    end

    def check_tag
      return if @expected_tag && OpenSSL.fixed_length_secure_compare(@expected_tag, @message.tag[0, @expected_tag.bytesize])

      raise AuthTagError, "AEAD authentication tag verification failed"
    end

    # AES, named in parts: `OpenSSL::Cipher::AES.new(256, :GCM)`.
    class AES < self
      def initialize(*parts) = super(["AES", *parts].join("-"))
    end

    [128, 192, 256].each do |bits|
      const_set(:"AES#{bits}", Class.new(self)).define_method(:initialize) { |mode = "CBC"| super("AES-#{bits}-#{mode}") }
    end

    # The old name of OpenSSL::Cipher.
    class Cipher < self; end

    LeftOut.classes(self, %i[BF CAST5 DES IDEA RC2 RC4 RC5])
  end
end
