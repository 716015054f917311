require "matrix"

class Matrix
  # A lower and an upper triangular matrix whose product is a matrix with its rows in another order: `l * u == p * matrix`.
  #
  #   Matrix[[2, 1], [1, 3]].lup.solve([3, 5])  # => Vector[(4/5), (7/5)]
  class LUPDecomposition
    include ExceptionForMatrix

    # For each row of `l * u`, the row of the matrix that it is.
    attr_reader :pivots

    def initialize(matrix)
      raise TypeError, "Expected Matrix but got #{matrix.class}" unless matrix.is_a?(Matrix)

      @rows = matrix.to_a
      @width = matrix.column_count
      @pivots = [*0...@rows.size]
      @sign = 1
      depth.times { eliminate(it) }
    end

    # Returns the lower triangle, with ones on its diagonal.
    def l = Matrix.build(@rows.size, depth) { |row, column| row > column ? @rows[row][column] : (row == column ? 1 : 0) }

    # Returns the upper triangle.
    def u = Matrix.build(depth, @width) { |row, column| row <= column ? @rows[row][column] : 0 }

    # Returns the permutation matrix.
    def p = Matrix.build(@rows.size) { |row, column| pivots[row] == column ? 1 : 0 }

    # Returns `l`, `u` and `p`.
    def to_ary = [l, u, p]
    alias to_a to_ary

    # Whether the matrix has no inverse.
    def singular? = depth < @width || diagonal.any?(&:zero?)

    # Returns the determinant of a square matrix.
    def det = @rows.size == @width ? diagonal.inject(@sign, :*) : raise(ErrDimensionMismatch)
    alias determinant det

    # Returns the `x` for which `matrix * x == values`. That is a Matrix for a Matrix, and a Vector for a Vector or an array.
    def solve(values)
      raise ErrNotRegular, "Matrix is singular." if singular?
      raise ErrDimensionMismatch unless (values.is_a?(Matrix) ? values.row_count : values.size) == @rows.size
      return Vector.elements(substitute(values), false) unless values.is_a?(Matrix)

      values.empty? ? Matrix.empty(@width, values.column_count) : Matrix.columns(values.column_vectors.map { substitute(it) })
    end

    private

    def depth = [@rows.size, @width].min

    def diagonal = Array.new(depth) { @rows[it][it] }

    def eliminate(index)
      best = (index...@rows.size).max_by { @rows[it][index].abs }
      [@rows, @pivots].each { it[index], it[best] = it[best], it[index] }
      @sign = -@sign unless best == index
      pivot = @rows[index]
      return if pivot[index].zero?

      @rows.drop(index + 1).each do |row|
        row[index] = row[index].quo(pivot[index])
        (index + 1...@width).each { row[it] -= row[index] * pivot[it] }
      end
    end

    def substitute(values)
      result = pivots.first(@width).map { values[it] }
      @width.times { |row| row.times { result[row] -= result[it] * @rows[row][it] } }
      (@width - 1).downto(0) do |row|
        (row + 1...@width).each { result[row] -= result[it] * @rows[row][it] }
        result[row] = result[row].quo(@rows[row][row])
      end
      result
    end
  end
end
