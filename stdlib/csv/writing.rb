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
      @io << "#{Array.new(fields.size) { format_field(fields[it], it) }.join(@options[:col_sep])}#{@line_end}"
      @lineno += 1
      self
    end
    alias add_row <<
    alias puts <<

    private

    def start_writing(first_row)
      @special = Regexp.union("\r", "\n", col_sep, *quote_char)
      @line_end = row_sep
      names = @headers || given_headers || (first_row.keys if first_row.is_a?(Hash))
      @headers = names || (first_row.headers if first_row.is_a?(Row))
      self << names if write_headers? && names
    end

    def format_field(field, index)
      field = @options[:write_nil_value] if field.nil?
      field = @options[:write_empty_value] if field == ""
      text = field.to_s
      return text unless quote_char && (forced?(index) || (text.empty? ? field && @options[:quote_empty] : @special.match?(text.scrub)))

      "#{quote_char}#{text.gsub(quote_char) { it * 2 }}#{quote_char}"
    end

    def forced?(index)
      forced = @options[:force_quotes]
      forced.is_a?(Array) ? forced.include?(index) || forced.map(&:to_s).include?(@headers&.at(index).to_s) : forced
    end
  end
end
