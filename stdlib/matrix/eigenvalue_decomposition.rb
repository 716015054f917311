require "matrix"
require "rbsub/eigen"

class Matrix
  # The eigenvalues and eigenvectors of a square matrix, in floats: `matrix == v * d * v_inv`, up to rounding.
  # A symmetric matrix has real eigenvalues, which come in rising order, and eigenvectors at right angles.
  class EigenvalueDecomposition
    include ExceptionForMatrix

    def initialize(matrix)
      raise TypeError, "Expected Matrix but got #{matrix.class}" unless matrix.is_a?(Matrix)
      raise ErrDimensionMismatch unless matrix.square?

      rows = matrix.map { Float(it) }.to_a
      @is_symmetric = matrix.symmetric?
      @values, @vectors = (@is_symmetric ? Jacobi : Schur).new(rows).solve
    end

    # Returns the eigenvalues.
    def eigenvalues = @values.dup

    # Returns an eigenvector for each eigenvalue.
    def eigenvectors = @vectors.map { Vector.elements(it) }

    # Returns the diagonal matrix of eigenvalues.
    def eigenvalue_matrix = Matrix.diagonal(*@values)
    alias d eigenvalue_matrix

    # Returns the matrix whose columns are the eigenvectors.
    def eigenvector_matrix = Matrix.columns(@vectors)
    alias v eigenvector_matrix

    # Returns the inverse of that.
    def eigenvector_matrix_inv = @is_symmetric ? v.transpose : v.inverse
    alias v_inv eigenvector_matrix_inv

    # Returns `v`, `d` and `v_inv`.
    def to_ary = [v, d, v_inv]
    alias to_a to_ary
  end
end
