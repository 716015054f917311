class Matrix
  # What both ways to find eigenvalues share: turning a matrix by plane rotations, and keeping their product.
  class Rotations
    def initialize(rows)
      @rows = rows
      @size = rows.size
      @basis = Matrix.identity(@size).map(&:to_f).to_a
      @scale = rows.flatten.map(&:abs).max || 0.0
      raise ArgumentError, "a matrix with an entry that is not finite has no eigenvalues" unless rows.flatten.all?(&:finite?)
    end

    private

    # Replaces the matrix with G * matrix * G', where G is the rotation of rows `top` and `bottom` that turns the
    # column (x, y) into (length, 0).
    def rotate(top, bottom, x, y)
      length = Math.hypot(x.abs, y.abs)
      return if length.zero?

      cos = x / length
      sin = y / length
      @size.times do |column|
        upper = @rows[top][column]
        lower = @rows[bottom][column]
        @rows[top][column] = cos.conj * upper + sin.conj * lower
        @rows[bottom][column] = cos * lower - sin * upper
      end
      (@rows + @basis).each { it[top], it[bottom] = it[top] * cos + it[bottom] * sin, it[bottom] * cos.conj - it[top] * sin.conj }
    end

    def negligible?(entry) = entry.abs <= Float::EPSILON * @scale
  end

  # Jacobi's method for a symmetric matrix: each rotation clears one entry off the diagonal.
  class Jacobi < Rotations
    def solve
      pairs = [*0...@size].combination(2).to_a
      pairs.each { clear(*it) } until pairs.all? { |row, column| negligible?(@rows[row][column]) }
      order = (0...@size).sort_by { [@rows[it][it], it] }
      [order.map { @rows[it][it] }, @basis.transpose.values_at(*order)]
    end

    private

    def clear(row, column)
      return if negligible?(@rows[row][column])

      ratio = (@rows[column][column] - @rows[row][row]) / (2 * @rows[row][column])
      tangent = (ratio.negative? ? -1 : 1) / (ratio.abs + Math.hypot(ratio, 1))
      shift = tangent * @rows[row][column]
      diagonal = [@rows[row][row] - shift, @rows[column][column] + shift]
      rotate(row, column, 1.0, -tangent)
      @rows[row][row], @rows[column][column] = diagonal
      @rows[row][column] = @rows[column][row] = 0.0
    end
  end

  # The shifted QR algorithm, which makes any matrix triangular. Complex numbers appear only when a shift needs them.
  class Schur < Rotations
    MAX_STEPS = 1000
    NOISE = 1e-12

    def solve
      (0...@size).each { |column| (column + 2...@size).each { rotate(column + 1, it, @rows[column + 1][column], @rows[it][column]) } }
      (@size - 1).downto(1) { deflate(it) }
      pairs = Array.new(@size) { tidy(@rows[it][it], eigenvector(it)) }
      pairs.sort_by.with_index { |(value, _), index| [(value.real / @scale).round(10), -value.imaginary, index] }.transpose
    end

    private

    # Takes QR steps until the entry left of the diagonal in row `last` vanishes.
    def deflate(last)
      (1..MAX_STEPS).each do |count|
        first = last.downto(1).find { negligible?(@rows[it][it - 1]) } || 0
        return if first == last

        # Some matrices go round in circles with the usual shift.
        shift = (count % 10).zero? ? @rows[last][last] + @rows[last][last - 1].abs * Complex(0.7, 0.4) : corner_eigenvalue(last)
        rotate(first, first + 1, @rows[first][first] - shift, @rows[first + 1][first])
        (first + 1...last).each { rotate(it, it + 1, @rows[it][it - 1], @rows[it + 1][it - 1]) }
      end
      raise ArgumentError, "the eigenvalues do not converge"
    end

    # The eigenvalue of the last two rows and columns that is nearer to the last entry.
    def corner_eigenvalue(last)
      (a, b), (c, d) = @rows[last - 1, 2].map { it[last - 1, 2] }
      root = (((a - d) / 2)**2 + b * c)**0.5
      [(a + d) / 2 + root, (a + d) / 2 - root].min_by { (it - d).abs }
    end

    def eigenvector(index)
      weights = Array.new(index + 1, 1.0)
      (index - 1).downto(0) do |row|
        gap = @rows[index][index] - @rows[row][row]
        gap = Float::EPSILON * @scale if negligible?(gap)
        weights[row] = (row + 1..index).sum { @rows[row][it] * weights[it] } / gap
      end
      @basis.map { |row| weights.each_with_index.sum { |weight, column| row[column] * weight } }
    end

    # A real eigenvalue gets a real vector of length one. In a complex one's vector, the largest element is one.
    def tidy(value, vector)
      largest = vector.max_by { it.abs.round(10) }
      vector = vector.map { it / largest }
      return [value, vector.map(&:to_c)] if value.imaginary.abs > NOISE * @scale

      [value.real, Vector.elements(vector.map(&:real)).normalize.to_a]
    end
  end

  private_constant :Rotations, :Jacobi, :Schur
end
