require_relative "fixtures/tls"

def greeting(name, &verify_callback) = verdict { tls_client(tls_server(name) { it.puts "hello" }, verify_callback:).gets }

p greeting("server") { |is_good, _| is_good }
p greeting("expired") { |is_good, _| is_good }
p greeting("other_host") { |is_good, _| is_good }
p greeting("expired") { |is_good, store| is_good || store.error == OpenSSL::X509::V_ERR_CERT_HAS_EXPIRED }
p greeting("server") { false }
