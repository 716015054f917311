module OpenSSL
  private_constant :Channel

  autoload :Buffering, "openssl/buffering"

  module SSL
    VERIFY_NONE = 0
    VERIFY_PEER = 1
    VERIFY_FAIL_IF_NO_PEER_CERT = 2
    VERIFY_CLIENT_ONCE = 4

    SSL2_VERSION = 2
    SSL3_VERSION = 0x300
    TLS1_VERSION = 0x301
    TLS1_1_VERSION = 0x302
    TLS1_2_VERSION = 0x303
    TLS1_3_VERSION = 0x304

    OP_ALL = 0x80000850
    OP_NO_SSLv2 = OP_SINGLE_DH_USE = OP_SINGLE_ECDH_USE = 0
    OP_LEGACY_SERVER_CONNECT = 1 << 2
    OP_IGNORE_UNEXPECTED_EOF = 1 << 7
    OP_DONT_INSERT_EMPTY_FRAGMENTS = 1 << 11
    OP_NO_TICKET = 1 << 14
    OP_NO_COMPRESSION = 1 << 17
    OP_CIPHER_SERVER_PREFERENCE = 1 << 22
    OP_NO_SSLv3 = 1 << 25
    OP_NO_TLSv1 = 1 << 26
    OP_NO_TLSv1_2 = 1 << 27
    OP_NO_TLSv1_1 = 1 << 28
    OP_NO_TLSv1_3 = 1 << 29
    OP_NO_RENEGOTIATION = 1 << 30

    # Raised by a non-blocking call that needs the socket to be readable.
    class SSLErrorWaitReadable < SSLError
      include IO::WaitReadable
    end

    # Raised by a non-blocking call that needs the socket to be writable.
    class SSLErrorWaitWritable < SSLError
      include IO::WaitWritable
    end

    autoload :SSLContext, "openssl/ssl/context"
    autoload :SSLServer, "openssl/ssl/server"
    autoload :SSLSocket, "openssl/ssl/socket"

    LeftOut.classes(self, %i[Session])

    # Whether a certificate is for this host name or address.
    def self.verify_certificate_identity(certificate, host) = Trust.names?(certificate.to_der, host)
  end
end
