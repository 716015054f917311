require "openssl"

module OpenSSL
  # Ways to derive a key from a password or from another key.
  module KDF
    # Raised for settings that the function does not allow.
    class KDFError < OpenSSLError; end

    module_function

    # Derives `length` bytes from a password with PBKDF2. `hash` is a name or an OpenSSL::Digest.
    def pbkdf2_hmac(password, salt:, iterations:, length:, hash:)
      Hasher.pbkdf2(Digest.new(hash).name, password, salt, iterations, length) or
        raise KDFError, "PKCS5_PBKDF2_HMAC: invalid iteration count"
    end

    # Derives `length` bytes from a secret that is already hard to guess, with HKDF.
    def hkdf(secret, salt:, info:, length:, hash:)
      Hasher.hkdf(Digest.new(hash).name, secret, salt, info, length) or raise KDFError, "EVP_PKEY_derive"
    end

    # Derives `length` bytes from a password with scrypt. The keywords are `salt:`, `N:` (the cost, a power of two),
    # `r:` (the block size), `p:` (the number of lanes) and `length:`.
    def scrypt(password, **settings)
      # `N` cannot be the name of a parameter.
      names = %i[salt N r p length]
      { "missing" => names - settings.keys, "unknown" => settings.keys - names }.each do |fault, wrong|
        raise ArgumentError, "#{fault} keyword#{"s" if wrong.size > 1}: #{wrong.map(&:inspect).join(", ")}" if wrong.any?
      end
      Hasher.scrypt(password, *settings.values_at(*names)) or raise KDFError, "EVP_PBE_scrypt"
    end
  end

  # The older way to call PBKDF2.
  module PKCS5
    module_function

    # Derives `length` bytes from a password.
    def pbkdf2_hmac(password, salt, iterations, length, hash) = KDF.pbkdf2_hmac(password, salt:, iterations:, length:, hash:)

    # Derives `length` bytes from a password, with SHA-1.
    def pbkdf2_hmac_sha1(password, salt, iterations, length) = PKCS5.pbkdf2_hmac(password, salt, iterations, length, "SHA1")
  end
end
