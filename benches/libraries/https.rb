# 300 handshakes, 5,000 small replies on one connection, and 200 MB in large ones. The server always runs on Ruby.
require "net/http"
require "openssl"
require_relative "support/timing"

AUTHORITY = "#{__dir__}/../../tests/golden/library/openssl/fixtures/authority.pem".freeze

def fetch(port, path, count)
  Net::HTTP.start("127.0.0.1", port, nil, use_ssl: true, ca_file: AUTHORITY) { |http| count.times.sum { http.get(path).body.bytesize } }
end

with_server(ENV.fetch("REFERENCE_RUBY"), "#{__dir__}/support/https_server.rb") do |port|
  timed { [300.times.sum { fetch(port, "/small", 1) }, fetch(port, "/small", 5000), fetch(port, "/large", 20)] }
end
