require "openssl"

module OpenSSL
  # A hash function, chosen by its name: MD5, RIPEMD160, SHA1, or one of the SHA-2 family.
  #
  #   OpenSSL::Digest.hexdigest("SHA256", "abc")[0, 8]  # => "ba7816bf"
  class Digest < ::Digest::Class
    # Raised for a name that is not a digest's.
    class DigestError < OpenSSLError; end

    NAMES = %w[MD5 RIPEMD160 SHA1 SHA224 SHA256 SHA384 SHA512 SHA512-224 SHA512-256].freeze
    OTHERS = /\A(MD[24]|MD5-SHA1|MDC2|SHA3-\d+|SHAKE-?\d+|KECCAK-\d+|BLAKE2[BS]-?\d+|SM3|WHIRLPOOL)\z/
    private_constant :NAMES, :OTHERS

    # Returns the digest of `text` as bytes.
    def self.digest(name, text) = new(name, text).digest!

    # Returns the names of the digests.
    def self.digests = NAMES.dup

    # The function's name, such as `"SHA256"`.
    def name = @function.name.dup

    # Starts the function with this name, or that of another digest, and adds `text` to it.
    def initialize(name, text = nil)
      @function = (name.is_a?(OpenSSL::Digest) ? name.name : standard_name(name)).to_sym
      reset
      update(text) unless text.nil?
    end

    # Adds `text` to what is being summed.
    def update(text)
      @state.add(text)
      self
    end
    alias << update

    # Forgets what has been added.
    def reset
      @state = Hasher.start(@function)
      self
    end

    # Returns the number of bytes that the function works on at a time.
    def block_length = Hasher.block_length(@function)

    private

    def initialize_copy(_original) = @state = @state.copy

    def finish = @state.result

    def standard_name(name)
      return name if NAMES.include?(name)

      given = String.new(name)
      name = given.upcase.delete_prefix("RSA-").sub(/\ASHA2?-/, "SHA").tr("/", "-").sub(/\A(RMD|RIPEMD-)160\z/, "RIPEMD160")
      return name if NAMES.include?(name)

      LeftOut.refuse("the #{given} digest") if name.match?(OTHERS)
      raise DigestError, "unsupported digest algorithm: #{given}"
    end

    %w[MD4 MD5 RIPEMD160 SHA1 SHA224 SHA256 SHA384 SHA512].each do |name|
      subclass = const_set(name, ::Class.new(self))
      subclass.define_method(:initialize) { |text = nil| super(name, text) }
      subclass.define_singleton_method(:digest) { |text| new(text).digest! }
    end

    # The old name of OpenSSL::Digest.
    class Digest < self; end
  end
end
