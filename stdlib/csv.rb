# frozen_string_literal: true

require "csv.so"
# Scripts count on csv to load these.
%w[English date forwardable stringio time].each { require it }
require "csv/converters"
require "csv/row"
require "csv/table"
require "csv/reading"
require "csv/writing"

# Reads and writes comma-separated values.
#
# The options are `col_sep`, `row_sep`, `quote_char`, `headers`, `return_headers`, `converters`, `header_converters`,
# `skip_blanks`, `skip_lines`, `liberal_parsing`, `strip`, `nil_value`, `empty_value`, `max_field_size` and
# `unconverted_fields`, and for writing `write_headers`, `force_quotes`, `quote_empty`, `write_converters`,
# `write_nil_value` and `write_empty_value`.
#
#   CSV.parse("name,age\nAda,36\n", headers: true, converters: :numeric).first.to_h  # => {"name" => "Ada", "age" => 36}
class CSV
  include Enumerable
  include Converting
  include Reading
  include Writing

  VERSION = "3.3.5"

  # Text that is not valid CSV.
  class MalformedCSVError < RuntimeError
    attr_reader :line_number
    alias lineno line_number

    def initialize(message, line_number)
      @line_number = line_number
      super("#{message} in line #{line_number}.")
    end
  end

  # Text that is not valid in its encoding.
  class InvalidEncodingError < MalformedCSVError
    attr_reader :encoding

    def initialize(encoding, line_number)
      @encoding = encoding
      super("Invalid byte sequence in #{encoding}", line_number)
    end
  end

  # The same, with tabs between the fields.
  class TSV < CSV
    def initialize(io, **) = super(io, col_sep: "\t", **)
  end

  DEFAULT_OPTIONS = {
    col_sep: ",", row_sep: :auto, quote_char: '"', field_size_limit: nil, max_field_size: nil, converters: nil, headers: false,
    return_headers: false, header_converters: nil, skip_blanks: false, skip_lines: nil, liberal_parsing: false, nil_value: nil,
    empty_value: "", strip: false, write_headers: nil, force_quotes: false, quote_empty: true, write_converters: nil,
    write_nil_value: nil, write_empty_value: "", unconverted_fields: nil
  }.freeze

  class << self
    # Returns all the rows of a string or IO, as a Table if there are headers. With a block, yields each.
    #
    #   CSV.parse("a,\"b, c\"\n1,\n")  # => [["a", "b, c"], ["1", nil]]
    def parse(source, **options, &block) = block ? new(source, **options).each(&block) : new(source, **options).read

    # Returns the first row.
    def parse_line(source, **options) = new(source, **options).shift

    # Opens a file. With a block, yields the CSV and then closes it.
    def open(path, mode = "r", **options)
      own, for_file = options.partition { |name, _| DEFAULT_OPTIONS.key?(name) }.map(&:to_h)
      csv = new(path.is_a?(StringIO) ? reopen(path, mode, for_file) : open_file(path, mode, for_file), **own)
      return csv unless block_given?

      begin
        yield csv
      ensure
        csv.close
      end
    end

    # Yields each row of a file.
    def foreach(path, mode = "r", **options, &block)
      block ? open(path, mode, **options) { it.each(&block) } : to_enum(__method__, path, mode, **options)
    end

    # Returns all the rows of a file.
    def read(path, **options) = open(path, **options, &:read)
    alias readlines read

    # Reads a file as a Table with symbols for headers and with numbers converted.
    def table(path, **options) = read(path, headers: true, converters: :numeric, header_converters: :symbol, **options)

    # Yields a CSV to add rows to, and returns the text.
    #
    #   CSV.generate { it << ["a b", 1, nil, "x,y"] }  # => "a b,1,,\"x,y\"\n"
    def generate(text = +"", **options)
      text.force_encoding(options[:encoding]) if options[:encoding]
      yield new(StringIO.new(text, "a").set_encoding(text.encoding), **options)
      text
    end

    # Returns the text of one row.
    def generate_line(row, **options)
      strings = row.is_a?(Array) ? row.grep(String) : []
      encoding = options[:encoding] || (strings.find { !it.ascii_only? } || strings.first)&.encoding
      text = String.new(encoding: encoding || Encoding::UTF_8)
      new(StringIO.new(text).set_encoding(text.encoding), **options) << row
      text
    end

    # Returns the text of some rows.
    def generate_lines(rows, **options) = generate(**options) { |csv| rows.each { csv << it } }

    # Yields each row of the input to be changed, and writes it to the output. Options may start with `in_` or `out_`.
    def filter(input = ARGF, output = $stdout, **options)
      side = ->(own, other) { options.reject { |name, _| name.match?(other) }.transform_keys { it.to_s.sub(own, "").to_sym } }
      writer = new(output, **side.call(/\Aout(put)?_/, /\Ain(put)?_/))
      reading = side.call(/\Ain(put)?_/, /\Aout(put)?_/)
      reading[:return_headers] = true if writer.write_headers? && writer.headers == true
      new(input, **reading).each do |row|
        row = row.headers if row.is_a?(Row) && row.header_row? && writer.write_headers?
        yield row
        writer << row
      end
    end

    # Returns or yields the one CSV for this output and these options.
    def instance(output = $stdout, **options)
      csv = (@instances ||= {})[[output.object_id, options]] ||= new(output, **options)
      block_given? ? yield(csv) : csv
    end

    private

    # Text is UTF-8, with or without a byte-order mark, unless the caller or the locale says otherwise.
    def unspecified_encoding?(mode, options)
      Encoding.default_external == Encoding::UTF_8 && !mode.to_s.include?(":") &&
        !options.key?(:encoding) && !options.key?(:external_encoding)
    end

    def open_file(path, mode, options)
      options = {encoding: "bom|utf-8", **options} if unspecified_encoding?(mode, options) && !options.key?(:internal_encoding)
      File.new(path, mode, **options)
    rescue ArgumentError => error
      raise if options[:binmode] || !error.message.include?("needs binmode")

      options = {encoding: Encoding.default_external, **options} unless mode.to_s.include?(":") || options.key?(:external_encoding)
      File.new(path, mode, **options, binmode: true)
    end

    def reopen(io, mode, options)
      return io unless mode.to_s.start_with?("r")

      mark = "\uFEFF".b
      io.pos = mark.size if io.pos.zero? && unspecified_encoding?(mode, options) && io.string.byteslice(0, mark.size).b == mark
      options[:encoding] ? StringIO.new(io.read.force_encoding(options[:encoding].to_s[/[^:]+/].sub(/\Abom\|/i, ""))) : io
    end
  end

  # The number of rows read or written.
  attr_reader :lineno

  # Wraps a string or an IO.
  def initialize(io, **options)
    raise ArgumentError, "Cannot parse nil as CSV" if io.nil?

    unknown = options.keys - DEFAULT_OPTIONS.keys - %i[encoding internal_encoding external_encoding]
    raise ArgumentError, "unknown keyword#{"s" if unknown.size > 1}: #{unknown.map(&:inspect).join(", ")}" if unknown.any?

    @io = io.is_a?(String) ? StringIO.new(transcoded(io, options[:encoding])) : io
    @options = DEFAULT_OPTIONS.merge(options)
    raise ArgumentError, ":col_sep must be 1 or more characters: #{@options[:col_sep].inspect}" if @options[:col_sep].to_s.empty?
    raise ArgumentError, ":quote_char has to be nil or a single character String" if @options[:quote_char].to_s.length > 1

    prepare_converters
    @lineno = 0
    start_writing(nil) if write_headers? && given_headers
  end

  %i[field_size_limit max_field_size skip_lines].each { |name| define_method(name) { @options[name] } }
  %i[return_headers write_headers skip_blanks force_quotes liberal_parsing unconverted_fields].each do |name|
    define_method(:"#{name}?") { !!@options[name] }
  end
  %i[binmode close close_read close_write closed? external_encoding fcntl fileno flush fsync internal_encoding isatty pid
     pos pos= reopen seek string sync sync= tell truncate tty?].each do |name|
    define_method(name) { |*args| @io.public_send(name, *args) }
  end
  %i[flock ioctl stat to_i].each do |name|
    define_method(name) { |*args| @io.respond_to?(name) ? @io.public_send(name, *args) : raise(NotImplementedError) }
  end

  # Returns what stands between fields.
  def col_sep = encoded(@options[:col_sep].to_s)

  # Returns the character that quotes a field, or nil if there is none.
  def quote_char = @options[:quote_char]&.then { encoded(it.to_s) }

  # Returns the path of the file, if there is one.
  def path = (@io.path if @io.respond_to?(:path))

  # Returns the IO that is read or written.
  def to_io = @io.respond_to?(:to_io) ? @io.to_io : @io

  # Returns whether the IO is in binary mode.
  def binmode? = @io.respond_to?(:binmode?) && @io.binmode?

  # Returns the encoding of the fields.
  def encoding
    of_io = @io.internal_encoding || @io.external_encoding if @io.respond_to?(:internal_encoding)
    of_io || Encoding.find(@options[:encoding] || Encoding.default_external)
  end

  # Returns what ends a row.
  def row_sep
    return encoded(@options[:row_sep].to_s) unless @options[:row_sep] == :auto

    @row_sep || first_line_end(sample) || encoded("\n")
  end

  # Returns the headers, true if they have yet to be read, or nil if there are none.
  def headers = @headers || given_headers || (true if @options[:headers])

  # Returns the class and the main settings.
  def inspect
    settings = { lineno:, col_sep:, row_sep:, quote_char:, skip_blanks: @options[:skip_blanks], liberal_parsing: @options[:liberal_parsing], headers: }
    shown = settings.filter_map { |name, value| " #{name}:#{value.inspect}" if value }.join
    "#<#{self.class} io_type:#{io_type}#{" io_path:#{path.inspect}" if path} encoding:#{encoding}#{shown}>"
  end

  private

  # `encodings` is the text's own, or as in "UTF-8:EUC-JP" its own and the one to convert it to.
  def transcoded(text, encodings)
    return text unless encodings

    own, wanted = encodings.to_s.split(":")
    text = text.dup.force_encoding(own) unless text.encoding == Encoding.find(own)
    wanted ? text.encode(wanted) : text
  end

  def io_type = {$stdout => "$stdout", $stdin => "$stdin", $stderr => "$stderr"}.fetch(@io, @io.class)

  def encoded(text, wanted = encoding)
    return text if text.encoding == wanted
    return text.dup.force_encoding(wanted) if wanted == Encoding::BINARY || text.ascii_only? && wanted.ascii_compatible?

    text.encode(wanted)
  end

  # The start of the input, where it can be had without using any of it up.
  def sample
    return @io.string if @io.is_a?(StringIO)
    return "" unless @io.is_a?(File) && !@io.closed? && @io.stat.file?

    start = @io.pos
    @io.gets(nil, 1 << 16).to_s.tap { @io.pos = start }
  rescue IOError
    ""
  end

  def first_line_end(text)
    searchable = text.encoding.ascii_compatible? ? text.b : text.encode(Encoding::UTF_8, invalid: :replace, undef: :replace)
    searchable[/\r\n|\r|\n/]&.then { encoded(it, text.encoding) }
  end

  def given_headers
    given = @options[:headers]
    given.is_a?(String) ? CSV.parse_line(given, **@options.slice(:col_sep, :quote_char)) : (given if given.is_a?(Array))
  end
end

class Array
  # Returns this row as CSV.
  def to_csv(**) = CSV.generate_line(self, **)
end

class String
  # Returns the fields of this line of CSV.
  def parse_csv(**) = CSV.parse_line(self, **)
end

# The same as `CSV.instance`.
def CSV(...) = CSV.instance(...)
