require "openssl"

%w[MD5 RIPEMD160 sha1 SHA224 SHA-256 SHA384 SHA512 SHA512-256].each { puts OpenSSL::Digest.hexdigest(it, "abc") }
digest = OpenSSL::Digest::SHA256.new("a")
p [digest.name, digest.digest_length, digest.block_length]
p (digest.dup << "b").base64digest
p digest.hexdigest
p OpenSSL::Digest::SHA1.hexdigest("abc")
p OpenSSL::Digest.new(digest).name
p((OpenSSL::Digest.new("SHA0") rescue $!.class))
