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
      above, below = %i[positive? negative?].map { |side| pairs.select { |value, _| value.imaginary.public_send(side) } }
      # Rounding can leave a repeated eigenvalue without its conjugate.
      pairs = (pairs - below).flat_map { above.include?(it) ? with_conjugate(*it) : [it] } if above.size == below.size
      pairs.transpose
    end

    private

    # Takes QR steps until the entry left of the diagonal in row `last` vanishes.
    def deflate(last)
      (1..MAX_STEPS).each do |count|
        first = last.downto(1).find { negligible?(@rows[it][it - 1]) } || 0
        return if first == last
        return split_corner(last) if first == last - 1

        # Some matrices go round in circles with the usual shift.
        shift = (count % 10).zero? ? @rows[last][last] + @rows[last][last - 1].abs * Complex(0.7, 0.4) : corner_eigenvalues(last).last
        rotate(first, first + 1, @rows[first][first] - shift, @rows[first + 1][first])
        (first + 1...last).each { rotate(it, it + 1, @rows[it][it - 1], @rows[it + 1][it - 1]) }
      end
      raise ArgumentError, "the eigenvalues do not converge"
    end

    # Two rows on their own are solved by formula, which is more exact.
    def split_corner(last)
      values = corner_eigenvalues(last)
      (a, b), (c, d) = @rows[last - 1, 2].map { it[last - 1, 2] }
      rotate(last - 1, last, *[[values.first - d, c], [b, values.first - a]].max_by { it.sum(&:abs) })
      @rows[last - 1][last - 1], @rows[last][last] = values
      @rows[last][last - 1] = 0.0
    end

    # The eigenvalues of two rows and columns. The second is the nearer to the last entry.
    def corner_eigenvalues(last)
      (a, b), (c, d) = @rows[last - 1, 2].map { it[last - 1, 2] }
      root = (((a - d) / 2)**2 + b * c)**0.5
      values = [(a + d) / 2 + root, (a + d) / 2 - root]
      (values.first - d).abs < (values.last - d).abs ? values.reverse : values
    end

    def with_conjugate(value, vector) = [[value, vector], [value.conj, vector.map(&:conj)]]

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
