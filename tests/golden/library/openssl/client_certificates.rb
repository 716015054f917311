require_relative "fixtures/tls"

verify_mode = OpenSSL::SSL::VERIFY_PEER | OpenSSL::SSL::VERIFY_FAIL_IF_NO_PEER_CERT
port = tls_server(verify_mode:, ca_file: pem("authority")) { it.puts it.peer_cert.subject }

def reply(port, **)
  tls_client(port, **).gets
rescue OpenSSL::SSL::SSLError, Errno::ECONNRESET
  :refused
end

p reply(port, **identity("other_host"))
p reply(port, **identity("expired"))
p reply(port)
