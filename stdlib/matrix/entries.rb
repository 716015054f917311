class Matrix
  # For each part that can be walked, whether a row and a column are in it.
  PARTS = {
    all: ->(_row, _column) { true },
    diagonal: ->(row, column) { row == column },
    off_diagonal: ->(row, column) { row != column },
    lower: ->(row, column) { row >= column },
    strict_lower: ->(row, column) { row > column },
    strict_upper: ->(row, column) { row < column },
    upper: ->(row, column) { row <= column }
  }.freeze
  QUARTER_TURNS = { clockwise: 1, half_turn: 2, counter_clockwise: 3 }.freeze
  private_constant :PARTS, :QUARTER_TURNS

  # Returns the entry in a row and a column, or nil outside the matrix.
  def [](row, column) = @rows.at(row)&.at(column)
  alias element []
  alias component []

  # Sets an entry. With a range or two, sets those entries to one value, or to those of a Vector or a Matrix.
  def []=(row, column, value)
    raise FrozenError.new("can't modify frozen #{self.class}", receiver: self) if frozen?

    rows = indexes(row, row_count, "row")
    columns = indexes(column, column_count, "column")
    values = spread(value, rows.size, columns.size, [row, column].grep(Range).size)
    rows.product(columns).zip(values) { |(down, across), entry| @rows[down][across] = entry }
  end

  # Returns a row as a Vector, or nil. A block is given its entries instead.
  def row(index, &) = line(@rows.at(index), &)

  # Returns a column as a Vector, or nil. A block is given its entries instead.
  def column(index, &) = line((@rows.map { it[index] } if index.between?(-column_count, column_count - 1)), &)

  # Returns the rows as Vectors.
  def row_vectors = Array.new(row_count) { row(it) }

  # Returns the columns as Vectors.
  def column_vectors = Array.new(column_count) { column(it) }

  # Passes each entry to the block, with its row and column. `part` is `:all`, `:diagonal`, `:off_diagonal`, `:lower`,
  # `:strict_lower`, `:strict_upper` or `:upper`.
  def each_with_index(part = :all)
    return enum_for(__method__, part) unless block_given?

    is_inside = PARTS.fetch(part) do
      *names, last = PARTS.keys.map(&:inspect)
      raise ArgumentError, "expected #{part.inspect} to be one of #{names.join(", ")} or #{last}"
    end
    @rows.each_with_index do |entries, row|
      entries.each_with_index { |entry, column| yield entry, row, column if is_inside.call(row, column) }
    end
    self
  end

  # Passes each entry of a part to the block, row by row.
  def each(part = :all) = block_given? ? each_with_index(part) { |entry, _, _| yield entry } : enum_for(__method__, part)

  # Returns a matrix in which the entries of a part are what the block gives for them.
  def map(part = :all, &) = block_given? ? dup.map!(part, &) : enum_for(__method__, part)
  alias collect map

  # Replaces the entries of a part with what the block gives for them.
  def map!(part = :all)
    return enum_for(__method__, part) unless block_given?
    raise FrozenError.new("can't modify frozen #{self.class}", receiver: self) if frozen?

    each_with_index(part) { |entry, row, column| @rows[row][column] = yield entry }
  end
  alias collect! map!

  # Returns the row and column of the first entry that equals a value, or that the block accepts. A part may come last.
  def index(*arguments)
    raise ArgumentError, "wrong number of arguments (#{arguments.size} for 0-2)" if arguments.size > 2

    part = arguments.size == 2 || PARTS.key?(arguments.last) ? arguments.pop : :all
    return enum_for(__method__, part) if arguments.empty? && !block_given?

    each_with_index(part) { |entry, *place| return place if arguments.empty? ? yield(entry) : entry == arguments.first }
    nil
  end
  alias find_index index

  # Returns a section, given a range of rows and one of columns, or the first row, the number of rows, the first column
  # and the number of columns. Returns nil if it starts outside.
  def minor(*bounds)
    raise ArgumentError, bounds.inspect unless [2, 4].include?(bounds.size)

    down, across = bounds.each_slice(bounds.size / 2).to_a
    rows = @rows[*down] or return
    columns = Array.new(column_count)[*across] or return
    new_matrix(rows.map { it[*across] }, columns.size)
  end

  # Returns the matrix without one row and one column.
  def first_minor(row, column)
    raise "first_minor of empty matrix is not defined" if empty?
    raise ArgumentError, "invalid row (#{row} for 0..#{row_count - 1})" unless row.between?(0, row_count - 1)
    raise ArgumentError, "invalid column (#{column} for 0..#{column_count - 1})" unless column.between?(0, column_count - 1)

    rows = to_a
    rows.delete_at(row)
    new_matrix(rows.each { it.delete_at(column) }, column_count - 1)
  end

  # Returns the matrix with its rows as columns.
  def transpose = new_matrix(@rows.empty? ? Array.new(column_count) { [] } : @rows.transpose, row_count)
  alias t transpose

  # Returns the matrix turned `:clockwise`, `:counter_clockwise`, by a `:half_turn`, or by a number of quarter turns.
  def rotate_entries(turn = :clockwise)
    quarters = Integer.try_convert(turn) || QUARTER_TURNS.fetch(turn) do
      raise ArgumentError, "expected #{turn.inspect} to be one of :clockwise, :counter_clockwise, :half_turn or an integer"
    end
    (quarters % 4).times.inject(dup) { |matrix, _| new_matrix(matrix.transpose.rows.map(&:reverse), matrix.row_count) }
  end

  # Returns the matrix with others below it.
  def vstack(*others) = self.class.vstack(self, *others)

  # Returns the matrix with others on its right.
  def hstack(*others) = self.class.hstack(self, *others)

  # See Matrix.combine.
  def combine(*others, &) = self.class.combine(self, *others, &)

  private

  def line(entries, &block)
    return entries && Vector.elements(entries) unless block

    entries&.each(&block)
    self
  end

  def indexes(place, count, name)
    found = place.is_a?(Range) ? indexes_in(place, count) : ([place.to_int] if place.to_int.between?(-count, count - 1))
    found or raise IndexError, "given #{place.is_a?(Range) ? "range" : name} #{place} is outside of #{-count}...#{count}"
  end

  def indexes_in(range, count)
    last = range.end.nil? || range.end.negative? ? 0 : range.end - (range.exclude_end? ? 1 : 0)
    found = [*0...count][range]
    found if last < count && found&.any?
  end

  # The entries that an assignment gives to a section, row by row.
  def spread(value, height, width, ranges)
    return Array.new(height * width, value) unless ranges.positive? && (value in Matrix | Vector)

    if value.is_a?(Vector)
      value.size == height * width && [height, width].include?(1) ? value.to_a : raise(ErrDimensionMismatch)
    elsif [value.row_count, value.column_count] == [height, width]
      value.rows.flatten(1)
    else
      raise ErrDimensionMismatch, "Expected a Matrix of dimensions #{height}x#{width} got #{value.row_count}x#{value.column_count}"
    end
  end
end
