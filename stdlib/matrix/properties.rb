class Matrix
  # Whether it has no rows or no columns.
  def empty? = row_count.zero? || column_count.zero?

  # Whether it has as many rows as columns.
  def square? = row_count == column_count

  # Whether every entry is zero.
  def zero? = all?(&:zero?)

  # Whether every entry is real.
  def real? = all?(&:real?)

  # Whether everything above the diagonal is zero.
  def lower_triangular? = each(:strict_upper).all?(&:zero?)

  # Whether everything below the diagonal is zero.
  def upper_triangular? = each(:strict_lower).all?(&:zero?)

  # Whether everything off the diagonal is zero. Like the questions that follow, it is for a square matrix.
  def diagonal? = when_square { each(:off_diagonal).all?(&:zero?) }

  # Whether it equals its transpose.
  def symmetric? = when_square { self == transpose }

  # Whether it is the negative of its transpose.
  def antisymmetric? = when_square { self == -transpose }
  alias skew_symmetric? antisymmetric?

  # Whether it equals its adjoint.
  def hermitian? = when_square { self == adjoint }

  # Whether it commutes with its adjoint.
  def normal? = when_square { self * adjoint == adjoint * self }

  # Whether its transpose is its inverse.
  def orthogonal? = when_square { transpose * self == Matrix.identity(row_count) }

  # Whether its adjoint is its inverse.
  def unitary? = when_square { adjoint * self == Matrix.identity(row_count) }

  # Whether each row and each column has a single one among zeros.
  def permutation? = when_square { (rows + transpose.rows).all? { it.reject(&:zero?) == [1] } }

  # Whether it has no inverse.
  def singular? = determinant.zero?

  # Whether it has an inverse.
  def regular? = !singular?

  private

  def when_square
    check_square
    yield
  end
end
