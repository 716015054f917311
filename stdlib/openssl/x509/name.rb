require "openssl"

module OpenSSL
  module X509
    # The subject or the issuer of a certificate.
    class Name
      include Comparable

      COMPAT = 0
      RFC2253 = 0x1110317
      ONELINE = 0x82031f
      MULTILINE = 0x2a40006

      FIELDS = {
        "2.5.4.3" => "CN", "2.5.4.4" => "SN", "2.5.4.5" => "serialNumber", "2.5.4.6" => "C", "2.5.4.7" => "L",
        "2.5.4.8" => "ST", "2.5.4.9" => "street", "2.5.4.10" => "O", "2.5.4.11" => "OU", "2.5.4.12" => "title",
        "2.5.4.15" => "businessCategory", "2.5.4.17" => "postalCode", "2.5.4.42" => "GN",
        "0.9.2342.19200300.100.1.1" => "UID", "0.9.2342.19200300.100.1.25" => "DC", "1.2.840.113549.1.9.1" => "emailAddress"
      }.freeze
      TYPES = {
        "C" => ASN1::PRINTABLESTRING, "serialNumber" => ASN1::PRINTABLESTRING,
        "DC" => ASN1::IA5STRING, "emailAddress" => ASN1::IA5STRING
      }.freeze
      private_constant :FIELDS, :TYPES

      # Reads a name such as `"/O=Example/CN=example.com"` or `"O=Example, CN=example.com"`.
      def self.parse(text)
        parts = text.start_with?("/") ? text.split("/").drop(1) : text.split(",")
        new(parts.map { it.strip.split("=", 2) })
      end
      singleton_class.alias_method :parse_openssl, :parse

      # Makes a name from pairs of a field and its text.
      def initialize(entries = [])
        @entries = []
        entries.each { |field, text, type| add_entry(field, text, type) }
      end

      # Adds a field, given by its short name or its number.
      def add_entry(field, text, type = nil)
        text = String.new(text).b
        field = FIELDS.fetch(field, field)
        raise NameError, "invalid field name: #{field}" unless FIELDS.value?(field) || field.match?(/\A\d+(\.\d+)+\z/)

        @entries += [[field, text, type || TYPES.fetch(field, ASN1::UTF8STRING)]]
        self
      end

      # Returns each field with its text and the number of its type.
      def to_a = @entries.map(&:dup)

      # Returns the name as `"/O=Example/CN=example.com"`, or with RFC2253 as `"CN=example.com,O=Example"`.
      def to_s(form = nil)
        case form
        when nil then @entries.map { |field, text| "/#{field}=#{escape(text, "\\x")}" }.join
        when RFC2253 then escape(to_utf8, "\\")
        else LeftOut.refuse("that form of #{self.class}#to_s")
        end
      end

      # Returns the name in the form of RFC 2253, in UTF-8.
      def to_utf8
        fields = @entries.reverse.map { |field, text| "#{field}=#{text.gsub(/[,+"\\<>;]|\A[ #]| \z/n) { "\\#{it}" }}" }
        fields.join(",").force_encoding(Encoding::UTF_8)
      end

      def inspect = "#<#{self.class} #{to_utf8}>"

      def <=>(other) = (to_utf8.downcase(:ascii) <=> other.to_utf8.downcase(:ascii) if other.is_a?(Name))
      alias cmp <=>

      def eql?(other) = self == other

      def hash = to_utf8.downcase(:ascii).hash

      LeftOut.class_methods(self, %i[parse_rfc2253])
      LeftOut.instance_methods_of(self, %i[to_der hash_old])

      private

      def escape(text, mark) = text.b.gsub(/[^ -~]/n) { format("%s%02X", mark, it.ord) }
    end
  end
end
