module OpenSSL
  # The text form of keys and certificates: Base64 between two lines that say what it is.
  module PEM
    module_function

    # The bytes of each part whose label ends with `label`.
    def decode(text, label)
      text.b.scan(/^-----BEGIN ((?:[A-Z]+ )?#{label})-----\s*$([^-]*)^-----END \1-----/n).map { |_, body| body.unpack1("m") }
    end

    def encode(bytes, label) = "-----BEGIN #{label}-----\n#{[bytes].pack("m48")}-----END #{label}-----\n"

    # The bytes of a string, an IO, or something with a DER form.
    def bytes_of(source)
      return source.to_der if source.respond_to?(:to_der)

      "".b.replace(source.respond_to?(:read) ? source.read : source).b
    end
  end
  private_constant :PEM
end
