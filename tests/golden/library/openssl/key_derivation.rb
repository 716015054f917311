require "openssl"

p OpenSSL::KDF.pbkdf2_hmac("password", salt: "salt", iterations: 100, length: 40, hash: "SHA256").unpack1("H*")
p OpenSSL::PKCS5.pbkdf2_hmac_sha1("password", "salt", 2, 20).unpack1("H*")
p OpenSSL::KDF.hkdf("secret", salt: "salt", info: "info", length: 20, hash: "SHA512").unpack1("H*")
p OpenSSL::KDF.scrypt("password", salt: "salt", N: 16, r: 1, p: 1, length: 20).unpack1("H*")
p((OpenSSL::KDF.scrypt("password", salt: "salt", N: 3, r: 1, p: 1, length: 20) rescue $!.class))
p OpenSSL::Random.random_bytes(9).bytesize
