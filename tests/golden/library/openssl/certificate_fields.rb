require_relative "fixtures/tls"

server = certificate("server")
p server.subject
p server.issuer.to_a
p server.subject.to_s(OpenSSL::X509::Name::RFC2253)
p server.issuer == certificate("authority").subject
p server.serial.to_i
p server.not_after
p server.to_pem == File.read(pem("server"))
p OpenSSL::X509::Certificate.new(server.to_der) == server
p OpenSSL::X509::Certificate.load(server.to_pem * 2).size
p((OpenSSL::X509::Certificate.new(server.to_der[0, 99]) rescue $!.class))
p((OpenSSL::PKey.read("not a key") rescue $!.class))
