# What a build without the `tls` feature has in place of TLS and certificates.
module OpenSSL
  module SSL
    class SSLError < OpenSSLError; end
  end

  module X509; end

  [SSL, X509].each do |part|
    part.define_singleton_method(:const_missing) { |constant| LeftOut.refuse("#{name}::#{constant} in a build without TLS") }
  end
end
