require_relative "fixtures/tls"

def trusted?(name, by:) = OpenSSL::X509::Store.new.add_file(pem(by)).verify(certificate(name))

p trusted?("server", by: "authority")
p trusted?("under_old_authority", by: "old_authority")
p trusted?("signed_by_a_host", by: "server")
