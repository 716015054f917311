ENV["SSL_CERT_FILE"] = "#{__dir__}/fixtures/self_signed.pem"
require "open-uri"
require_relative "fixtures/tls"

def fetch(name, **) = verdict { URI.open("https://127.0.0.1:#{https_server(name)}/", proxy: nil, **).read }

p fetch("server")
p fetch("server", ssl_ca_cert: pem("authority"))
p fetch("expired", ssl_ca_cert: pem("authority"))
p fetch("self_signed")
