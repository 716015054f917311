# frozen_string_literal: true

class CSV
  # Where a field is, for a converter that takes two arguments.
  FieldInfo = Struct.new(:index, :line, :header, :quoted?)

  # The encoding that a converter may bring a field into before looking at it.
  ConverterEncoding = Encoding::UTF_8

  day_in_words = /(?:\w+,?\s+)?\w+\s+\d\d?/
  day_in_digits = /\d{4}-\d\d-\d\d/

  # The fields that `:date` tries to convert.
  DateMatcher = /\A(?:#{day_in_digits}|#{day_in_words},?\s+\d{2,4})\z/

  # The fields that `:date_time` and `:time` try to convert.
  DateTimeMatcher = /\A(?:#{day_in_digits}(?:[T\s]\d\d:\d\d.*)?|#{day_in_words}\s+\d\d?(?::\d\d?){2},?\s+\d{2,4})\z/

  readable = ->(text) { text.encoding.ascii_compatible? ? text : text.encode(ConverterEncoding) }
  parsed_by = lambda do |parser, pattern|
    lambda do |field|
      text = readable.call(field) if field.is_a?(String)
      text&.match?(pattern) ? parser.parse(text) : field
    rescue ArgumentError
      field
    end
  end

  # The converters of fields that can be named in `converters:`.
  Converters = {
    integer: ->(field) { (Integer(readable.call(field), exception: false) if field.is_a?(String)) || field },
    float: ->(field) { (Float(readable.call(field), exception: false) if field.is_a?(String)) || field },
    numeric: %i[integer float],
    date: parsed_by.call(Date, DateMatcher),
    date_time: parsed_by.call(DateTime, DateTimeMatcher),
    time: parsed_by.call(Time, DateTimeMatcher),
    all: %i[date_time numeric]
  }

  # The converters that can be named in `header_converters:`.
  HeaderConverters = {
    downcase: ->(header) { (header.is_a?(String) ? header.encode(ConverterEncoding) : header).downcase },
    symbol: ->(header) { header.to_s.encode(ConverterEncoding).downcase.gsub(/[^\s\w]+/, "").strip.gsub(/\s+/, "_").to_sym },
    symbol_raw: ->(header) { header.to_s.encode(ConverterEncoding).to_sym }
  }

  # The methods of CSV that convert fields and headers.
  module Converting
    # Adds a converter of fields, by name or as a block.
    def convert(name = nil, &block) = @converters.concat(resolve(name || block, Converters))

    # Adds a converter of headers, by name or as a block.
    def header_convert(name = nil, &block) = @header_converters.concat(resolve(name || block, HeaderConverters))

    # Returns the converters of fields, by name where they have one.
    def converters = @converters.map { Converters.key(it) || it }

    # Returns the converters of headers, by name where they have one.
    def header_converters = @header_converters.map { HeaderConverters.key(it) || it }

    private

    def prepare_converters
      @converters = resolve(@options[:converters], Converters)
      @header_converters = resolve(@options[:header_converters], HeaderConverters)
      @write_converters = resolve(@options[:write_converters], Converters)
    end

    def resolve(converters, table)
      Array(converters).flat_map { it.is_a?(Symbol) ? resolve(table.fetch(it), table) : it }
    end

    def converted(fields, converters = @converters)
      converters.empty? ? fields : Array.new(fields.size) { apply(converters, fields[it], it) }
    end

    def converted_headers(names) = Array.new(names.size) { names[it] && apply(@header_converters, names[it], it) }

    # Each converter is tried in turn, until one gives something other than a string.
    def apply(converters, field, index)
      converters.each do |converter|
        info = FieldInfo.new(index, lineno, @headers&.at(index), !!@scanner&.quoted?(index)) if converter.arity == 2
        field = info ? converter.call(field, info) : converter.call(field)
        break unless field.is_a?(String)
      end
      field
    end
  end
end
