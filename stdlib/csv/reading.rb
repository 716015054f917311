# frozen_string_literal: true

class CSV
  # The methods of CSV that read.
  module Reading
    CHUNK_SIZE = 1 << 16
    private_constant :CHUNK_SIZE

    # Returns the next row, or nil at the end.
    def shift
      fields = next_fields
      return fields && keeping(fields, converted(fields)) unless @options[:headers]

      unless @headers
        names = given_headers || fields or return
        @headers = converted_headers(names).map { it.is_a?(String) ? -it : it }
        @held = fields if given_headers
        return return_headers? ? keeping(given_headers ? [] : names, Row.new(@headers, names, true)) : shift
      end
      fields && keeping(fields, Row.new(@headers, converted(fields)))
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
      @scanner = @headers = @held = @at_end = nil
      @lineno = 0
      @io.rewind
    end

    private

    # Lets a row tell its `unconverted_fields`, if that was asked for.
    def keeping(fields, row)
      row.define_singleton_method(:unconverted_fields) { fields } if @options[:unconverted_fields]
      row
    end

    def next_fields
      return @held.tap { @held = nil } if @held

      start_scanner unless @scanner
      while (fields = scan_row)
        next if fields.empty? && @options[:skip_blanks]

        @lineno += 1
        return @adjusts ? adjust(fields) : fields
      end
    end

    def scan_row
      @scanner.skip_line while @options[:skip_lines] && skipped?(scan { @scanner.peek_line(@at_end) })
      found = scan { @scanner.row(@at_end) }
      return found unless found.is_a?(String)

      @lineno += 1
      raise found.start_with?("Invalid byte") ? InvalidEncodingError.new(line.encoding, @lineno) : MalformedCSVError.new(found, @lineno)
    end

    def skipped?(line)
      return false unless line

      line = line.delete_suffix(@row_sep).scrub
      skip_lines.is_a?(String) ? line.include?(encoded(skip_lines, line.encoding)) : skip_lines.match(line)
    end

    # Reads on until the block finds something, or the input ends.
    def scan
      until (found = yield) || @at_end
        # Reading as much again as is waiting keeps a very long row from being scanned many times.
        chunk = read_chunk([CHUNK_SIZE, @scanner.pending].max)
        chunk ? @scanner.feed(chunk) : @at_end = true
      end
      found
    end

    # A pipe or a socket is read a line at a time, so that each row comes out as soon as it has arrived.
    def read_chunk(size)
      @io.gets(size > CHUNK_SIZE ? nil : @chunk_end, size)
    end

    # Enough of the input to show what ends its lines.
    def first_chunk
      text = read_chunk(CHUNK_SIZE)&.dup || String.new(encoding:)
      while @options[:row_sep] == :auto && line_end_unclear?(text) && (more = read_chunk([CHUNK_SIZE, text.bytesize].max))
        text << more
      end
      text
    end

    def line_end_unclear?(text)
      found = first_line_end(text)
      found.nil? || found == encoded("\r", text.encoding) && text.b.index(found.b) == text.bytesize - found.bytesize
    end

    def start_scanner
      raise ArgumentError, ":skip_lines has to respond to #match: #{skip_lines.inspect}" if skip_lines && !skip_lines.respond_to?(:match)

      @chunk_end = (@options[:row_sep] == :auto ? encoded("\n") : row_sep) if @io.is_a?(IO) && !@io.stat.file?
      text = first_chunk
      text = transcoded(text, @options[:encoding]) unless @io.is_a?(StringIO) && @options[:encoding].to_s.include?(":")
      @row_sep = @options[:row_sep] == :auto ? first_line_end(text) || "\n" : @options[:row_sep].to_s
      @row_sep, *marks = [@row_sep, @options[:col_sep].to_s, @options[:quote_char].to_s, padding].map { encoded(it, text.encoding) }
      @adjusts = %i[nil_value empty_value field_size_limit max_field_size].any? { @options[it] != DEFAULT_OPTIONS[it] }
      @scanner = Scanner.new(text, marks[0], @row_sep, marks[1], marks[2], @options[:liberal_parsing])
    end

    # The characters that `strip` drops around a field.
    def padding
      strip, separator = @options.values_at(:strip, :col_sep)
      characters = strip == true ? " \t\f\v" : strip || ""
      return characters unless characters.each_char.any? { separator.start_with?(it) || separator.end_with?(it) }

      shown = [strip.to_s, separator].map { Regexp.escape(it) }
      raise ArgumentError, "The provided strip (#{shown[0]}) and col_sep (#{shown[1]}) options are incompatible."
    end

    def adjust(fields)
      limit = max_field_size || field_size_limit&.pred
      long = limit && fields.find { it && it.size > limit }
      raise MalformedCSVError.new("Field size exceeded: #{long.size} > #{limit}", @lineno) if long

      fields.map { it.nil? ? @options[:nil_value] : (it.empty? && @options[:empty_value] != "" ? @options[:empty_value] : it) }
    end
  end
end
