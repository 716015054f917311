require_relative "fixtures/tls"

port = tls_server { it.puts "hello" }
p tls_client(port).ssl_version
p tls_client(port, max_version: :TLS1_2).ssl_version
p verdict { tls_client(tls_server(max_version: :TLS1_2) { nil }, min_version: OpenSSL::SSL::TLS1_3_VERSION) }
