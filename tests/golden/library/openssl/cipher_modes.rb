require "openssl"

def start(name, direction)
  cipher = OpenSSL::Cipher.new(name).public_send(direction)
  cipher.key = "k" * cipher.key_len
  cipher.iv = "i" * cipher.iv_len
  cipher
end

def in_pieces(cipher, text) = text.b.chars.each_slice(7).map { cipher.update(it.join) }.join + cipher.final

%w[aes-128-cbc aes-192-ctr aes-256-cbc aes-128-gcm aes-256-gcm].product(["", "é" * 8, "x" * 35]) do |name, text|
  encryption = start(name, :encrypt)
  secret = in_pieces(encryption, text)
  decryption = start(name, :decrypt)
  decryption.auth_tag = tag = encryption.auth_tag if encryption.authenticated?
  p [name, secret.unpack1("H*"), tag&.unpack1("H*"), in_pieces(decryption, secret) == text.b]
end
