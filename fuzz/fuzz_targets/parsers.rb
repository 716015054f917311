require "bigdecimal"
require "bigdecimal/util"
require "csv"
require "ipaddr"
require "json"
require "net/http"
require "openssl"
require "stringio"
require "time"
require "yaml"

$VERBOSE = nil

# One method for each parser. It gives the parser a text, and writes the result out again.
module Parsers
  # A width or count this long is valid, and only makes a huge string slowly.
  HUGE = /\d{6}/
  VALUES = [1, -2.5, "é", 2**70, -(2**62), { a: 1 }, nil, Float::NAN, 1e300, "\xff".b, 3r / 4].freeze

  class << self
    # Gives `text` to the parser called `name`.
    def feed(name, text)
      attempt { send(name, text.force_encoding("utf-8")) }
      nil
    end

    private

    def attempt
      yield
    rescue StandardError, ScriptError, NoMemoryError, SystemStackError
      nil
    end

    # The throw comes before anything in the text, so the text is parsed and resolved, and never run.
    def source(text)
      catch(:parsed) { eval("BEGIN { throw :parsed }\n" + text, TOPLEVEL_BINDING.dup) }
    end

    def format(text)
      return if text.b.match?(HUGE)

      attempt { sprintf(text, { a: 1, b: "é", c: 2.5 }) }
      [0, text.bytesize].each { |turn| attempt { sprintf(text, *VALUES.rotate(turn)) } }
    end

    # The text is a template, a bar and the data.
    def pack(text)
      template, _, data = text.b.partition("|")
      return if template.match?(HUGE)

      attempt { VALUES.rotate(data.size).pack(template) }
      data.unpack(template).pack(template)
    end

    def marshal(text) = Marshal.dump(Marshal.load("\x04\x08".b + text.b))

    def json(text)
      attempt { JSON.generate(JSON.parse(text)) }
      JSON.pretty_generate(JSON.parse(text, symbolize_names: true, allow_nan: true, allow_trailing_comma: true))
    end

    def time(text)
      attempt { Time.at(1_700_000_000, 123_456_789, :nsec, in: "-03:30").strftime(text) } unless text.b.match?(HUGE)
      attempt { Time.new(text).inspect }
      attempt { Time.at(0, in: text).inspect }
      attempt { Time.iso8601(text) }
      attempt { Time.strptime(*text.split("|", 2)) }
      Time.parse(text)
    end

    def date(text)
      attempt { DateTime.new(2024, 2, 29, 1, 2, 3.5r, "+09:30").strftime(text) } unless text.b.match?(HUGE)
      attempt { DateTime.strptime(*text.split("|", 2)).inspect }
      attempt { Date.iso8601(text).inspect }
      (DateTime.parse(text) >> 13).strftime("%c %G %U %Q")
    end

    def csv(text)
      attempt { CSV.parse(text.dup.force_encoding("Shift_JIS"), col_sep: "|", strip: true) }
      attempt { CSV.parse(text.dup.force_encoding("UTF-16LE"), liberal_parsing: { backslash_quote: true }) }
      attempt { CSV.parse(text, headers: true, converters: :numeric).to_csv }
      CSV.parse(text, col_sep: "é;", liberal_parsing: true, strip: true).map(&:to_csv)
    end

    # The text is a pattern, a newline and a subject.
    def regexp(text)
      pattern, _, subject = text.partition("\n")
      regexp = Regexp.new(pattern, timeout: 0.1)
      [regexp.inspect, regexp.to_s, subject.rindex(regexp), subject.gsub(regexp, subject)]
    end

    # The small languages inside strings: numbers, dumps, character lists and globs.
    def string(text)
      first, _, second = text.partition("|")
      %i[Integer Float Rational Complex].each { |name| attempt { Kernel.send(name, text) } } unless text.b.match?(/e[-+]?[\d_]{5}/i)
      attempt { text.undump }
      attempt { [second.tr_s(first, second), second.count(first)] }
      File.fnmatch?(first, second, File::FNM_PATHNAME | File::FNM_EXTGLOB | File::FNM_CASEFOLD)
    end

    def yaml(text)
      attempt { YAML.parse_stream(text).to_yaml }
      attempt { YAML.dump(text, line_width: 10) }
      YAML.dump(YAML.load(text, aliases: true, permitted_classes: [Symbol, Time]))
    end

    # The text is a number, a bar and a format.
    def decimal(text)
      return if text.b.match?(/[ed][-+]?[\d_]{5}|\|.*\d{6}/im)

      number, _, form = text.partition("|")
      attempt { BigDecimal._load(number) }
      attempt { number.to_d.to_s(form) }
      (BigDecimal(number) / 7).round(3).to_r
    end

    def gzip(text)
      attempt { Zlib::Inflate.new(-Zlib::MAX_WBITS).inflate(text) }
      attempt { Zlib.inflate(text) }
      attempt { Zlib::GzipReader.zcat(StringIO.new(text)) }
      Zlib::GzipReader.wrap(StringIO.new(text)) { [it.orig_name, it.comment, it.getc, it.readlines] }
    end

    # The text is a server's reply.
    def http(text)
      socket = Net::BufferedIO.new(StringIO.new(text))
      response = Net::HTTPResponse.read_new(socket)
      response.decode_content = true
      response.body_encoding = true
      %i[content_range range type_params].each { |name| attempt { response.public_send(name) } }
      response.reading_body(socket, true) { nil }
    end

    # An address as text, or as the system packs it.
    def address(text)
      attempt { Addrinfo.new(text).then { [it.afamily, it.unix? && it.unix_path] } }
      IPAddr.new(text).then { [it.inspect, it.to_s, it.reverse] }
    end

    def certificate(text)
      attempt { OpenSSL::PKey.read(text) }
      certificate = OpenSSL::X509::Certificate.new(text)
      OpenSSL::X509::Store.new.add_cert(certificate).verify(certificate)
      [certificate.inspect, OpenSSL::SSL.verify_certificate_identity(certificate, "localhost")]
    end
  end
end
