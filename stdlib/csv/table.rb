# frozen_string_literal: true

class CSV
  # Rows that share headers. An integer index means a row and any other a column, unless `by_row` or `by_col` says otherwise.
  class Table
    include Enumerable

    # `:row`, `:col` or `:col_or_row`.
    attr_reader :mode

    def initialize(rows, headers: nil)
      @table = rows
      @headers = headers || rows.first&.headers || []
      @mode = :col_or_row
    end

    %i[row col col_or_row].each do |mode|
      define_method(:"by_#{mode}!") { tap { @mode = mode } }
      define_method(:"by_#{mode}") { dup.public_send(:"by_#{mode}!") }
    end

    # Returns the headers.
    def headers = table.empty? ? @headers.dup : table.first.headers

    # Returns a row, some rows, or a column.
    def [](key) = row_key?(key) ? table[key] : table.map { it[key] }

    # Replaces a row, or sets a column to an array's values or to one value.
    def []=(key, value)
      raise TypeError, "no implicit conversion of #{key.class} into Integer" if mode == :row && !key.is_a?(Integer)
      return table[key] = as_row(value) if row_key?(key)

      @headers |= [key] unless key.is_a?(Integer)
      table.each_with_index { |row, index| row[key] = row.header_row? ? key : (value.is_a?(Array) ? value[index] : value) }
    end

    # Returns the rows at these positions, or for each row the fields with these headers.
    def values_at(*keys) = keys.all? { row_key?(it.is_a?(Range) ? it.begin || it.end : it) } ? table.values_at(*keys) : table.map { it.values_at(*keys) }

    # Adds a Row, or an array of fields.
    def <<(row) = tap { table << as_row(row) }

    # Adds each row as `<<` does.
    def push(*rows) = rows.inject(self, :<<)

    # Removes rows or columns, and returns them.
    def delete(*keys)
      removed = keys.map do |key|
        next table.delete_at(key) if row_key?(key)

        @headers -= [key.is_a?(Integer) ? @headers[key] : key]
        table.map { it.delete(key).last }
      end
      keys.size == 1 ? removed.first : removed
    end

    # Removes the rows, or by column the columns, for which the block is true.
    def delete_if(&block)
      return to_enum(__method__) { mode == :col ? headers.size : size } unless block

      tap { mode == :col ? select(&block).each { |header, _| delete(header) } : table.delete_if(&block) }
    end

    # Yields each row, or by column each header with its values.
    def each(&block)
      return to_enum(__method__) { mode == :col ? headers.size : size } unless block

      tap { (mode == :col ? headers.each_with_index.map { |header, index| [header, self[index]] } : table).each(&block) }
    end

    # Returns the number of rows.
    def size = table.size
    alias length size

    # Returns whether there are no rows.
    def empty? = table.empty?

    # Returns a nested value, starting from a row or a column.
    def dig(key, *rest) = [self[key]].dig(0, *rest)

    # Returns whether `other` has equal rows.
    def ==(other) = table == (other.is_a?(Table) ? other.table : other)

    # Returns the headers, and then the fields of each row.
    def to_a = [headers, *table.select(&:field_row?).map(&:fields)]

    # Returns the table as CSV.
    def to_csv(write_headers: true, limit: nil, **options)
      head, *rows = to_a
      rows = limit.negative? ? rows[..limit] : rows.first(limit) if limit
      CSV.generate_lines([*([head] if write_headers), *rows], **options)
    end
    alias to_s to_csv

    # Returns the class, the size and the first rows.
    def inspect = "#<#{self.class} mode:#{mode} row_count:#{to_a.size}>\n#{to_csv(limit: 5)}"

    protected

    # The rows. Marshal data from the first release has them in `@rows`.
    def table = @table || @rows

    private

    def row_key?(key) = mode == :row || (mode == :col_or_row && (key.is_a?(Integer) || key.is_a?(Range)))

    def as_row(row) = row.is_a?(Row) ? row : Row.new(headers, row)

    def initialize_copy(_original) = @table = table.dup
  end
end
