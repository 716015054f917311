require "openssl"

p OpenSSL::HMAC.hexdigest("SHA256", "key", "message")
p OpenSSL::HMAC.base64digest(OpenSSL::Digest.new("SHA1"), "k" * 200, "")
hmac = OpenSSL::HMAC.new("key", "SHA256") << "mess" << "age"
p hmac
p hmac == hmac.dup
p hmac == hmac.dup.reset
p OpenSSL.secure_compare("token", "token")
p OpenSSL.secure_compare("token", "toke")
