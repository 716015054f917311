module OpenSSL
  private_constant :Trust

  # Reading and checking certificates. Making and signing them is left out.
  module X509
    # OpenSSL's number, constant and words for each verdict on a certificate.
    VERDICTS = {
      0 => [:V_OK, "ok"],
      1 => [:V_ERR_UNSPECIFIED, "unspecified certificate verification error"],
      2 => [:V_ERR_UNABLE_TO_GET_ISSUER_CERT, "unable to get issuer certificate"],
      7 => [:V_ERR_CERT_SIGNATURE_FAILURE, "certificate signature failure"],
      9 => [:V_ERR_CERT_NOT_YET_VALID, "certificate is not yet valid or the system clock is incorrect"],
      10 => [:V_ERR_CERT_HAS_EXPIRED, "certificate has expired"],
      18 => [:V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT, "self-signed certificate"],
      19 => [:V_ERR_SELF_SIGNED_CERT_IN_CHAIN, "self-signed certificate in certificate chain"],
      20 => [:V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY, "unable to get local issuer certificate"],
      21 => [:V_ERR_UNABLE_TO_VERIFY_LEAF_SIGNATURE, "unable to verify the first certificate"],
      26 => [:V_ERR_INVALID_PURPOSE, "unsuitable certificate purpose"],
      28 => [:V_ERR_CERT_REJECTED, "certificate rejected"],
      62 => [:V_ERR_HOSTNAME_MISMATCH, "hostname mismatch"]
    }.freeze
    VERDICTS.each { |number, (name, _)| const_set(name, number) }
    private_constant :VERDICTS

    V_FLAG_CRL_CHECK = 4
    V_FLAG_CRL_CHECK_ALL = 8
    V_FLAG_TRUSTED_FIRST = 0x8000
    V_FLAG_PARTIAL_CHAIN = 0x80000
    PURPOSE_SSL_CLIENT = 1
    PURPOSE_SSL_SERVER = 2

    DEFAULT_CERT_FILE = "/etc/ssl/certs/ca-certificates.crt"
    DEFAULT_CERT_DIR = "/etc/ssl/certs"
    DEFAULT_CERT_FILE_ENV = "SSL_CERT_FILE"
    DEFAULT_CERT_DIR_ENV = "SSL_CERT_DIR"

    %i[CertificateError NameError StoreError ExtensionError CRLError RequestError].each { const_set(it, Class.new(OpenSSLError)) }

    autoload :Certificate, "openssl/x509/certificate"
    autoload :Name, "openssl/x509/name"
    autoload :Store, "openssl/x509/store"
    autoload :StoreContext, "openssl/x509/store"

    LeftOut.classes(self, %i[Attribute CRL Extension ExtensionFactory Request Revoked])
  end
end
