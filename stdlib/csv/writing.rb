# frozen_string_literal: true

class CSV
  # The methods of CSV that write.
  module Writing
    # Writes an array, a Row, or a hash with the headers as its keys.
    def <<(row)
      start_writing(row) unless @special
      row = row.is_a?(Row) ? row.fields : (row.is_a?(Hash) ? row.values_at(*@headers) : row)
      @headers ||= row if @options[:headers]
      fields = converted(row.to_a, @write_converters)
      @io << line_of(Array.new(fields.size) { format_field(fields[it], it) })
      @lineno += 1
      self
    end
    alias add_row <<
    alias puts <<

    private

    # Lines are put together in an encoding that ASCII is part of, and converted when they are complete.
    def start_writing(first_row)
      @line_end = joinable(row_sep_for_writing)
      @separator = joinable(@options[:col_sep].to_s)
      @quote = joinable(@options[:quote_char].to_s)
      @special = Regexp.union("\r", "\n", *@separator.chars, *@quote.chars)
      names = @headers || given_headers&.then { converted_headers(it) } || (first_row.keys if first_row.is_a?(Hash))
      @headers = names || (first_row.headers if first_row.is_a?(Row))
      @forced = forced_columns(@options[:force_quotes])
      self << names if write_headers? && names
    end

    def row_sep_for_writing = @options[:row_sep] == :auto && !@io.is_a?(StringIO) ? @row_sep || "\n" : row_sep

    def joinable(text) = text.encoding.ascii_compatible? ? text : text.encode(Encoding::UTF_8)

    def line_of(fields)
      line = fields.join(@separator) << @line_end
      return line unless @io.is_a?(StringIO)
      return encoded(line) if @options[:encoding]

      # Text that is all ASCII so far takes the encoding of the first line that needs another.
      widens = !line.ascii_only? && line.encoding != @io.string.encoding && @io.string.ascii_only?
      @io.set_encoding(line.encoding) if widens && @io.string.encoding.ascii_compatible?
      line
    end

    def format_field(field, index)
      field = @options[:write_nil_value] if field.nil?
      field = @options[:write_empty_value] if field == ""
      text = field.to_s
      text = joinable(text) unless text.ascii_only?
      return text if @quote.empty?
      return text unless forced?(index) || (text.empty? ? field && @options[:quote_empty] : @special.match?(text.scrub))

      "#{@quote}#{text.valid_encoding? ? text.gsub(@quote) { it * 2 } : text.b.gsub(@quote.b) { it * 2 }.force_encoding(text.encoding)}#{@quote}"
    end

    def forced?(index) = @forced.is_a?(Array) ? @forced.include?(index) : @forced

    # True or false for all the columns, or the positions of some.
    def forced_columns(forced)
      return forced unless forced.is_a?(Array)

      forced.map do |column|
        next column if column.is_a?(Integer)

        details = "#{column.inspect}: #{forced.inspect}"
        raise ArgumentError, ":force_quotes element must be field index or field name: #{details}" unless column in String | Symbol
        raise ArgumentError, ":headers is required when you use field name in :force_quotes: #{details}" unless @headers

        @headers.index { it.to_s == column.to_s }
      end
    end
  end
end
