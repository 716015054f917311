require "openssl"

module OpenSSL
  # A signature that is made from a message and a secret key.
  #
  #   OpenSSL::HMAC.hexdigest("SHA256", "key", "message")[0, 8]  # => "6e9ef29b"
  class HMAC
    # Returns the signature of `text` as bytes. `digest` is a name or an OpenSSL::Digest.
    def self.digest(digest, key, text) = new(key, digest).update(text).digest

    # Returns the signature of `text` in hexadecimal.
    def self.hexdigest(digest, key, text) = new(key, digest).update(text).hexdigest

    # Returns the signature of `text` in Base64.
    def self.base64digest(digest, key, text) = new(key, digest).update(text).base64digest

    # Starts a signature, to which `update` adds the message.
    def initialize(key, digest)
      @start = Hasher.start(Digest.new(digest).name, key)
      reset
    end

    # Adds `text` to the message.
    def update(text)
      @state.add(text)
      self
    end
    alias << update

    # Forgets the message.
    def reset
      @state = @start.copy
      self
    end

    # Returns the signature as bytes.
    def digest = @state.result

    # Returns the signature in hexadecimal.
    def hexdigest = digest.unpack1("H*")
    alias to_s hexdigest
    alias inspect hexdigest

    # Returns the signature in Base64.
    def base64digest = [digest].pack("m0")

    # Compares two signatures, in a time that does not depend on where they differ.
    def ==(other) = other.is_a?(HMAC) && OpenSSL.secure_compare(digest, other.digest)

    private

    def initialize_copy(_original) = @state = @state.copy
  end
end
