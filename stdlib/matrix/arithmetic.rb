class Matrix
  include CoercionHelper

  # Adds a matrix of the same size.
  def +(other) = entrywise(:+, other)

  # Subtracts a matrix of the same size.
  def -(other) = entrywise(:-, other)

  def +@ = self

  def -@ = map { -it }

  # Multiplies by a number, a Vector or a matrix.
  def *(other)
    case other
    when Numeric then new_matrix(@rows.map { |row| row.map { it * other } })
    when Vector then (self * other.to_matrix).column(0)
    when Matrix then product(other)
    else through_coercion(:*, other)
    end
  end

  # Divides each entry by a number, or multiplies by the inverse of a matrix.
  def /(other)
    case other
    when Numeric then map { it / other }
    when Matrix then self * other.inverse
    else through_coercion(:/, other)
    end
  end

  # Raises a square matrix to a power. One that is not whole goes through the eigenvalues.
  def **(exponent)
    undefined(:**, exponent) unless exponent.is_a?(Numeric)
    check_square
    return exponent.negative? ? inverse**-exponent : whole_power(exponent) if exponent.is_a?(Integer)

    vectors, values, inverse = *eigensystem
    vectors * values.map(:diagonal) { it**exponent } * inverse
  end

  # Multiplies the entries that two matrices have in each place.
  def hadamard_product(other) = combine(other) { |left, right| left * right }
  alias entrywise_product hadamard_product

  # Returns the inverse, or raises ErrNotRegular.
  def inverse
    check_square
    rows = hstack(Matrix.identity(row_count)).rows
    rows.each_index { clear_column(rows, it) }
    new_matrix(rows.map { it.drop(row_count) })
  end
  alias inv inverse

  # Returns the determinant of a square matrix.
  def determinant
    check_square
    return expand(@rows) if row_count <= 4

    pivots, sign = eliminate
    pivots.size == row_count ? sign * pivots.last : 0
  end
  alias det determinant

  # Returns the number of independent rows.
  def rank = eliminate.first.size

  # Returns the sum of the diagonal of a square matrix.
  def trace = when_square { each(:diagonal).inject(0, :+) }
  alias tr trace

  # Returns the determinant of the first minor, with the sign of its place.
  def cofactor(row, column)
    raise "cofactor of empty matrix is not defined" if empty?

    when_square { first_minor(row, column).determinant * (-1)**(row + column) }
  end

  # Returns the transpose of the matrix of cofactors.
  def adjugate = when_square { self.class.build(row_count) { |row, column| cofactor(column, row) } }

  # Returns the determinant, worked out along one row or one column, whose entries may be vectors.
  def laplace_expansion(row: nil, column: nil)
    raise ArgumentError, "exactly one the row or column arguments must be specified" unless [row, column].one?

    check_square
    raise "laplace_expansion of empty matrix is not defined" if empty?
    raise ArgumentError, "invalid num (#{row || column} for 0..#{row_count - 1})" unless (row || column).between?(0, row_count - 1)

    Array.new(row_count) { [row || it, column || it] }.map { self[*it] * cofactor(*it) }.inject(:+)
  end
  alias cofactor_expansion laplace_expansion

  # Returns the EigenvalueDecomposition.
  def eigensystem = EigenvalueDecomposition.new(self)
  alias eigen eigensystem

  # Returns the LUPDecomposition, which solves systems of equations.
  def lup = LUPDecomposition.new(self)
  alias lup_decomposition lup

  # Returns the matrix with each entry rounded.
  def round(digits = 0) = map { it.round(digits) }

  # Returns the matrix of absolute values.
  def abs = map(&:abs)

  # Returns the matrix of complex conjugates.
  def conjugate = map(&:conjugate)
  alias conj conjugate

  # Returns the transpose of the conjugate.
  def adjoint = conjugate.transpose

  # Returns the matrix of real parts.
  def real = map(&:real)

  # Returns the matrix of imaginary parts.
  def imaginary = map(&:imaginary)
  alias imag imaginary

  # Returns the real and the imaginary matrix.
  def rect = [real, imaginary]
  alias rectangular rect

  private

  def entrywise(operator, other)
    undefined(operator, other) if other.is_a?(Numeric)
    return through_coercion(operator, other) unless other in Matrix | Vector

    combine(other) { |left, right| left.public_send(operator, right) }
  end

  def product(other)
    raise ErrDimensionMismatch unless column_count == other.row_count

    columns = other.transpose.rows
    new_matrix(@rows.map { |row| columns.map { dot(row, it) } }, other.column_count)
  end

  def dot(row, column)
    total = 0
    row.each_with_index { |entry, index| total += entry * column[index] }
    total
  end

  def whole_power(exponent)
    return self.class.identity(row_count) if exponent.zero?
    return dup if exponent == 1

    square = (self * self)**(exponent / 2)
    exponent.odd? ? square * self : square
  end

  # One step of Gauss-Jordan elimination, with the largest pivot.
  def clear_column(rows, index)
    best = (index...rows.size).max_by { rows[it][index].abs }
    rows[index], rows[best] = rows[best], rows[index]
    pivot = rows[index]
    raise ErrNotRegular if pivot[index].zero?

    rows.map! do |row|
      factor = row[index].quo(pivot[index])
      row.equal?(pivot) ? row.map { it.quo(pivot[index]) } : row.zip(pivot).map { |entry, above| entry - above * factor }
    end
  end

  # The determinant without any division, which suits small matrices.
  def expand(rows)
    return rows.empty? ? 1 : rows[0][0] if rows.size < 2

    first, *rest = rows
    first.each_with_index.inject(0) do |total, (entry, column)|
      term = entry * expand(rest.map { it[...column] + it[column + 1..] })
      column.even? ? total + term : total - term
    end
  end

  # Bareiss's elimination, whose divisions are exact. Returns the pivots, and the sign that the swaps of rows give.
  def eliminate
    rows = @rows.dup
    pivots = []
    sign = 1
    column_count.times do |column|
      best = rows.each_index.max_by { rows[it][column].abs }
      next if best.nil? || rows[best][column].zero?

      sign = -sign if best.odd?
      pivot = rows.delete_at(best)
      rows.map! { |row| row.zip(pivot).map { |entry, above| exact_quotient(pivot[column] * entry - row[column] * above, pivots.last || 1) } }
      pivots << pivot[column]
    end
    [pivots, sign]
  end

  def exact_quotient(dividend, divisor)
    is_whole = dividend.integer? && divisor.integer? && (dividend % divisor).zero?
    is_whole ? dividend / divisor : dividend.quo(divisor)
  end
end
