# frozen_string_literal: true

class CSV
  # The methods of CSV that read.
  module Reading
    CHUNK_SIZE = 1 << 16
    private_constant :CHUNK_SIZE

    # Returns the next row, or nil at the end.
    def shift
      fields = next_fields
      return fields && (@converters.empty? ? fields : apply(@converters, fields)) unless @options[:headers]

      unless @headers
        names = given_headers || fields or return
        @headers = apply(@header_converters, names).each(&:freeze)
        return Row.new(@headers, names, true).tap { @held = fields if given_headers } if return_headers?
        return shift unless given_headers
      end
      fields && Row.new(@headers, @converters.empty? ? fields : apply(@converters, fields, @headers))
    end
    alias gets shift
    alias readline shift

    # Yields each row that is left.
    def each
      return to_enum(__method__) unless block_given?

      while (row = shift)
        yield row
      end
    end

    # Returns the rows that are left, as a Table if there are headers.
    def read = to_a.then { @options[:headers] ? Table.new(it, headers: @headers) : it }
    alias readlines read

    # Returns the text of the last row read.
    def line = @scanner&.line

    # Returns whether the next row is the headers.
    def header_row? = @options[:headers] && @headers.nil?

    # Returns whether there is nothing left to read.
    def eof? = (@scanner.nil? || @scanner.pending.zero?) && @io.eof?
    alias eof eof?

    # Goes back to the start.
    def rewind
      @scanner = @headers = @at_end = nil
      @lineno = 0
      @io.rewind
    end

    private

    def next_fields
      return @held.tap { @held = nil } if @held

      start_scanner unless @scanner
      while (fields = scan_row)
        next if @skipped&.match?(line.chomp(@row_sep))

        @lineno += 1
        return @adjusts ? adjust(fields) : fields unless fields.empty? && @options[:skip_blanks]
      end
    end

    def scan_row
      until (found = @scanner.row(@at_end)) || @at_end
        # Reading as much again as is waiting keeps a very long row from being scanned many times.
        chunk = read_chunk([CHUNK_SIZE, @scanner.pending].max)
        chunk ? @scanner.feed(chunk) : @at_end = true
      end
      return found unless found.is_a?(String)
      raise InvalidEncodingError.new("#{found} in #{line.encoding}", @lineno + 1) if found.start_with?("Invalid byte")

      raise MalformedCSVError.new(found, @lineno + 1)
    end

    def read_chunk(size)
      chunk = @io.gets(nil, size)
      chunk&.end_with?("\r") ? chunk + @io.gets(nil, 1).to_s : chunk
    end

    def start_scanner
      text = read_chunk(CHUNK_SIZE) || +""
      text = text.dup.force_encoding(@options[:encoding]) if @options[:encoding]
      @row_sep = @options[:row_sep] == :auto ? text.b[/\r\n|\r|\n/]&.force_encoding(text.encoding) || "\n" : @options[:row_sep].to_s
      @skipped = skip_lines.is_a?(String) ? /\A#{Regexp.escape(skip_lines)}/ : skip_lines
      @adjusts = %i[strip nil_value empty_value field_size_limit max_field_size].any? { @options[it] != DEFAULT_OPTIONS[it] }
      @scanner = Scanner.new(text, col_sep, @row_sep, quote_char.to_s, liberal_parsing? || @options[:strip] || @skipped)
    end

    def adjust(fields)
      limit = max_field_size || field_size_limit&.pred
      raise MalformedCSVError.new("Field size exceeded", @lineno) if limit && fields.any? { it && it.size > limit }

      fields.map do |field|
        field = stripped(field) if field && @options[:strip]
        field.nil? ? @options[:nil_value] : (field.empty? && @options[:empty_value] != "" ? @options[:empty_value] : field)
      end
    end

    def stripped(field)
      padding = @options[:strip].is_a?(String) ? Regexp.escape(@options[:strip]) : '\s'
      field = field.gsub(/\A#{padding}+|#{padding}+\z/, "")
      field.size > 1 && field.start_with?(quote_char) && field.end_with?(quote_char) ? field[1..-2].gsub(quote_char * 2, quote_char) : field
    end
  end
end
