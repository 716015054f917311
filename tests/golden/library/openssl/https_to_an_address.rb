require "net/http"
require_relative "fixtures/tls"

def fetch(name)
  Net::HTTP.start("127.0.0.1", https_server(name), nil, use_ssl: true, ca_file: pem("authority")) { it.get("/").body }
rescue OpenSSL::SSL::SSLError => error
  error.class
end

p fetch("server")
p fetch("other_host")
