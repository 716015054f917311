# frozen_string_literal: true

require "csv.so"
require "stringio"
require "csv/row"
require "csv/table"
require "csv/reading"
require "csv/writing"

# Reads and writes comma-separated values.
#
# The options are `col_sep`, `row_sep`, `quote_char`, `headers`, `return_headers`, `converters`, `header_converters`,
# `skip_blanks`, `skip_lines`, `liberal_parsing`, `strip`, `nil_value`, `empty_value`, `field_size_limit`, and for
# writing `write_headers`, `force_quotes`, `quote_empty`, `write_converters`, `write_nil_value` and `write_empty_value`.
#
#   CSV.parse("name,age\nAda,36\n", headers: true, converters: :numeric).first.to_h  # => {"name" => "Ada", "age" => 36}
class CSV
  include Enumerable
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
  class InvalidEncodingError < MalformedCSVError; end

  # Where a field is, for a converter that takes two arguments.
  FieldInfo = Struct.new(:index, :line, :header, :quoted?)

  DEFAULT_OPTIONS = {
    col_sep: ",", row_sep: :auto, quote_char: '"', field_size_limit: nil, max_field_size: nil, converters: nil, headers: false,
    return_headers: false, header_converters: nil, skip_blanks: false, skip_lines: nil, liberal_parsing: false, nil_value: nil,
    empty_value: "", strip: false, write_headers: nil, force_quotes: false, quote_empty: true, write_converters: nil,
    write_nil_value: nil, write_empty_value: "", encoding: nil
  }.freeze

  # The converters of fields that can be named in `converters:`.
  Converters = {
    integer: ->(field) { Integer(field, exception: false) || field },
    float: ->(field) { Float(field, exception: false) || field },
    numeric: %i[integer float],
    date: ->(field) { field.match?(/\A(\d{4}-\d\d-\d\d|(\w+,?\s+)?\w+\s+\d\d?,?\s+\d{2,4})\z/) ? (require("date"); Date.parse(field)) : field rescue field },
    date_time: ->(field) { field.match?(/\A\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?\z/) ? (require("date"); DateTime.parse(field)) : field rescue field },
    time: ->(field) { field.match?(/\A\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?\z/) ? (require("time"); Time.parse(field)) : field rescue field },
    all: %i[date_time numeric]
  }

  # The converters that can be named in `header_converters:`.
  HeaderConverters = {
    downcase: ->(header) { header.downcase },
    symbol: ->(header) { header.downcase.gsub(/[^\s\w]+/, "").strip.gsub(/\s+/, "_").to_sym },
    symbol_raw: ->(header) { header.to_sym }
  }

  class << self
    # Returns all the rows of a string or IO, as a Table if there are headers. With a block, yields each.
    #
    #   CSV.parse("a,\"b, c\"\n1,\n")  # => [["a", "b, c"], ["1", nil]]
    def parse(source, **options, &block) = block ? new(source, **options).each(&block) : new(source, **options).read

    # Returns the first row.
    def parse_line(source, **options) = new(source, **options).shift

    # Opens a file. With a block, yields the CSV and then closes it.
    def open(path, mode = "r", **options)
      own, for_file = options.partition { |name, _| DEFAULT_OPTIONS.key?(name) && name != :encoding }.map(&:to_h)
      mode = "#{mode}:bom|utf-8" if %w[r rt].include?(mode) && (for_file.keys & %i[encoding external_encoding]).empty?
      csv = new(path.is_a?(StringIO) ? path : File.new(path, mode, **for_file), **own)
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
      yield new(StringIO.new(text, "a"), **options)
      text
    end

    # Returns the text of one row.
    def generate_line(row, **options) = generate(**options) { it << row }

    # Returns the text of some rows.
    def generate_lines(rows, **options) = generate(**options) { |csv| rows.each { csv << it } }

    # Yields each row of the input to be changed, and writes it to the output. Options may start with `in_` or `out_`.
    def filter(input = ARGF, output = $stdout, **options)
      side = ->(own, other) { options.reject { |name, _| name.match?(other) }.transform_keys { it.to_s.sub(own, "").to_sym } }
      writer = new(output, **side.call(/\Aout(put)?_/, /\Ain(put)?_/))
      new(input, **side.call(/\Ain(put)?_/, /\Aout(put)?_/)).each { |row| writer << row.tap { yield it } }
    end

    # Returns or yields the one CSV for this output and these options.
    def instance(output = $stdout, **options)
      csv = (@instances ||= {})[[output.object_id, options]] ||= new(output, **options)
      block_given? ? yield(csv) : csv
    end
  end

  # The number of rows read or written.
  attr_reader :lineno

  # Wraps a string or an IO.
  def initialize(io, **options)
    raise ArgumentError, "Cannot parse nil as CSV" if io.nil?

    unknown = options.keys - DEFAULT_OPTIONS.keys
    raise ArgumentError, "unknown keyword#{"s" if unknown.size > 1}: #{unknown.map(&:inspect).join(", ")}" if unknown.any?

    @io = io.is_a?(String) ? StringIO.new(io) : io
    @options = DEFAULT_OPTIONS.merge(options)
    raise ArgumentError, ":quote_char has to be nil or a single character String" if quote_char && quote_char.length != 1

    @converters = resolve(@options[:converters], Converters)
    @header_converters = resolve(@options[:header_converters], HeaderConverters)
    @lineno = 0
  end

  %i[col_sep quote_char field_size_limit max_field_size skip_lines].each { |name| define_method(name) { @options[name] } }
  %i[return_headers write_headers skip_blanks force_quotes liberal_parsing].each { |name| define_method(:"#{name}?") { !!@options[name] } }
  %i[close close_read close_write closed? flush fsync path pos string sync sync= tell to_io].each do |name|
    define_method(name) { |*args| @io.public_send(name, *args) }
  end

  # Returns what ends a row.
  def row_sep = @row_sep || (@options[:row_sep] == :auto ? "\n" : @options[:row_sep].to_s)

  # Returns the headers, true if they have yet to be read, or nil if there are none.
  def headers = @headers || given_headers || (true if @options[:headers])

  # Adds a converter of fields, by name or as a block.
  def convert(name = nil, &block) = @converters.concat(resolve(name || block, Converters))

  # Adds a converter of headers, by name or as a block.
  def header_convert(name = nil, &block) = @header_converters.concat(resolve(name || block, HeaderConverters))

  # Returns the class and the main settings.
  def inspect = "#<#{self.class} io_type:#{@io.class} lineno:#{lineno} col_sep:#{col_sep.inspect} row_sep:#{row_sep.inspect} quote_char:#{quote_char.inspect}>"

  private

  def resolve(converters, table)
    Array(converters).flat_map { it.is_a?(Symbol) ? resolve(table.fetch(it), table) : it }
  end

  def given_headers
    given = @options[:headers]
    given.is_a?(String) ? CSV.parse_line(given, col_sep:, quote_char:) : (given if given.is_a?(Array))
  end

  # Each converter is tried in turn, until the field is no longer a string.
  def apply(converters, fields, headers = nil)
    fields.each_with_index.map do |field, index|
      converters.each do |converter|
        break unless field.is_a?(String)

        field = converter.arity == 2 ? converter.call(field, FieldInfo.new(index, lineno, headers&.at(index))) : converter.call(field)
      end
      field
    end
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
