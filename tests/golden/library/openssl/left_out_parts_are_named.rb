# rbsub's own: Ruby has all of these.
require_relative "fixtures/tls"

def refusal
  yield
rescue NotImplementedError => error
  puts error.message
end

refusal { OpenSSL::PKey::RSA.new(2048) }
refusal { OpenSSL::PKey::EC.generate("prime256v1") }
refusal { identity("server")[:key].sign("SHA256", "text") }
refusal { OpenSSL::X509::Certificate.new }
refusal { certificate("server").public_key }
refusal { OpenSSL::Cipher.new("chacha20-poly1305") }
refusal { OpenSSL::Digest.new("SHA3-256") }
refusal { OpenSSL::BN.new(1) }
refusal { OpenSSL::PKCS12.create }
refusal { OpenSSL::ASN1.decode("") }
refusal { OpenSSL::SSL::SSLContext.new.ciphers = "RC4" }
refusal { OpenSSL::SSL::SSLContext.new(:TLSv1).setup }
