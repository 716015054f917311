require "net/http"
require_relative "fixtures/tls"

def fetch(name, host: "localhost", **settings)
  verdict { Net::HTTP.start(host, https_server(name), nil, ipaddr: "127.0.0.1", use_ssl: true, **settings) { it.get("/").body } }
end

ca_file = pem("authority")
p fetch("server", ca_file:)
p fetch("server")
p fetch("expired", ca_file:)
p fetch("early", ca_file:)
p fetch("other_host", ca_file:)
p fetch("other_host", ca_file:, host: "www.other.test")
p fetch("other_host", ca_file:, host: "a.b.other.test")
p fetch("forged", ca_file:)
p fetch("self_signed", ca_file:)
p fetch("self_signed", ca_file: pem("self_signed"))
p fetch("server", cert_store: OpenSSL::X509::Store.new.add_cert(certificate("authority")))
p fetch("expired", verify_mode: OpenSSL::SSL::VERIFY_NONE)
p fetch("other_host", ca_file:, verify_hostname: false)
