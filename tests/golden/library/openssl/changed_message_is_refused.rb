require "openssl"

def run(name, direction, text, key: "k" * 16, tag: nil, header: nil)
  cipher = OpenSSL::Cipher.new(name).public_send(direction)
  cipher.key = key
  cipher.iv = "i" * cipher.iv_len
  cipher.auth_tag = tag if tag
  cipher.auth_data = header if header
  [cipher.update(text) + cipher.final, (cipher.auth_tag if header && direction == :encrypt)]
rescue OpenSSL::Cipher::CipherError => error
  error
end

secret, tag = run("aes-128-gcm", :encrypt, "pay 10", header: "v1")
p run("aes-128-gcm", :decrypt, secret, tag:, header: "v1").first
p run("aes-128-gcm", :decrypt, secret, tag: tag.reverse, header: "v1")
p run("aes-128-gcm", :decrypt, secret.reverse, tag:, header: "v1")
p run("aes-128-gcm", :decrypt, secret.chop, tag:, header: "v1")
p run("aes-128-gcm", :decrypt, secret, tag:, header: "v2")
p run("aes-128-gcm", :decrypt, secret, header: "v1")

secret, = run("aes-128-cbc", :encrypt, "pay 10")
p run("aes-128-cbc", :decrypt, secret, key: "x" * 16)
p run("aes-128-cbc", :decrypt, secret.chop)
