require "matrix/errors"
require "matrix/scalar"
require "matrix/vector"

# A rectangle of numbers, with the operations of linear algebra. Integers and rationals stay exact.
#
#   Matrix[[1, 2], [3, 4]] * Vector[1, 1]  # => Vector[3, 7]
class Matrix
  include Enumerable
  include ExceptionForMatrix

  VERSION = "0.4.3"

  autoload :EigenvalueDecomposition, "matrix/eigenvalue_decomposition"
  autoload :LUPDecomposition, "matrix/lup_decomposition"

  class << self
    private :new

    # Makes a matrix from its rows.
    def [](*rows) = rows(rows, false)

    # Makes a matrix from an array of rows. Unless `copy` is true, it uses those very arrays.
    def rows(rows, copy = true)
      rows = array_from(rows).map { copy ? array_from(it).dup : array_from(it) }
      width = rows.first&.size || 0
      odd = rows.find { it.size != width }
      raise ExceptionForMatrix::ErrDimensionMismatch, "row size differs (#{odd.size} should be #{width})" if odd

      new(rows, width)
    end

    # Makes a matrix from an array of columns.
    def columns(columns) = rows(columns, false).transpose

    # Makes a matrix from what the block gives for each row and column.
    def build(row_count, column_count = row_count)
      height, width = [row_count, column_count].map { Integer.try_convert(it) or raise TypeError, "can't convert #{it.class} into Integer" }
      raise ArgumentError, "Negative size" if height.negative? || width.negative?
      return enum_for(__method__, height, width) unless block_given?

      new(Array.new(height) { |row| Array.new(width) { |column| yield row, column } }, width)
    end

    # Makes a square matrix with these values on its diagonal, and zeros elsewhere.
    def diagonal(*values) = build(values.size) { |row, column| row == column ? values[row] : 0 }

    # Makes a square matrix with one value all along its diagonal.
    def scalar(size, value) = diagonal(*Array.new(size, value))

    # Makes the identity matrix.
    def identity(size) = scalar(size, 1)
    alias unit identity
    alias I identity

    # Makes a matrix of zeros.
    def zero(row_count, column_count = row_count) = build(row_count, column_count) { 0 }

    # Makes a matrix of one row.
    def row_vector(row) = rows([row])

    # Makes a matrix of one column.
    def column_vector(column) = columns([column])

    # Makes a matrix with no rows or no columns.
    def empty(row_count = 0, column_count = 0)
      raise ArgumentError, "One size must be 0" unless row_count.zero? || column_count.zero?

      zero(row_count, column_count)
    end

    # Joins matrices from top to bottom.
    def vstack(first, *others)
      parts = alike([first, *others], :column_count, "columns")
      new(parts.flat_map(&:to_a), parts.first.column_count)
    end

    # Joins matrices from left to right.
    def hstack(first, *others)
      parts = alike([first, *others], :row_count, "rows")
      new(parts.map(&:to_a).transpose.map { it.flatten(1) }, parts.sum(&:column_count))
    end

    # Makes a matrix from what the block gives for the entries that the matrices have in each place.
    def combine(*matrices)
      return enum_for(__method__, *matrices) unless block_given?
      return empty if matrices.empty?

      matrices = matrices.map { matrix_from(it) }
      sizes = matrices.map { [it.row_count, it.column_count] }.uniq
      raise ExceptionForMatrix::ErrDimensionMismatch unless sizes.one?

      build(*sizes.first) { |row, column| yield matrices.map { it[row, column] } }
    end

    private

    def array_from(list)
      return list.to_a if list.is_a?(Vector)

      Array.try_convert(list) or raise TypeError, "can't convert #{list.class} into an Array"
    end

    def matrix_from(value) = value.respond_to?(:to_matrix) ? value.to_matrix : raise(TypeError, "can't convert #{value.class} into a Matrix")

    def alike(values, measure, unit)
      matrices = values.map { matrix_from(it) }
      wanted, odd = matrices.map(&measure).uniq
      raise ExceptionForMatrix::ErrDimensionMismatch, "The given matrices must have #{wanted} #{unit}, but one has #{odd}" if odd

      matrices
    end
  end

  # The number of columns.
  attr_reader :column_count
  alias column_size column_count

  def initialize(rows, column_count = rows.first.size)
    @rows = rows
    @column_count = column_count
  end

  # Returns the number of rows.
  def row_count = @rows.size
  alias row_size row_count

  # Returns the rows as arrays.
  def to_a = @rows.map(&:dup)

  def to_matrix = self

  def to_s = describe(&:to_s)

  def inspect = describe(&:inspect)

  def ==(other) = other.is_a?(Matrix) && column_count == other.column_count && rows == other.rows

  def eql?(other) = other.is_a?(Matrix) && column_count == other.column_count && rows.eql?(other.rows)

  def hash = @rows.hash

  def freeze
    @rows.each(&:freeze).freeze
    super
  end

  protected

  attr_reader :rows

  private

  def initialize_copy(_original) = @rows = to_a

  def new_matrix(rows, width = column_count) = self.class.__send__(:new, rows, width)

  def check_square = (raise ErrDimensionMismatch unless square?)

  def describe(&)
    return "#{self.class}.empty(#{row_count}, #{column_count})" if empty?

    "#{self.class}[#{@rows.map { "[#{it.map(&).join(", ")}]" }.join(", ")}]"
  end
end

require "matrix/entries"
require "matrix/properties"
require "matrix/arithmetic"
