require "matrix/scalar"

# A row of numbers, with the operations of linear algebra.
#
#   Vector[3, 4].norm  # => 5.0
class Vector
  include Enumerable
  include ExceptionForMatrix
  include Matrix::CoercionHelper

  # Raised when a vector of no length is asked for its direction.
  class ZeroVectorError < StandardError; end

  class << self
    private :new

    # Makes a vector of these elements.
    def [](*elements) = new(elements)

    # Makes a vector from an array. Unless `copy` is true, it uses that very array.
    def elements(list, copy = true)
      array = list.is_a?(Vector) ? list.to_a : Array.try_convert(list)
      raise TypeError, "can't convert #{list.class} into an Array" unless array

      new(copy ? array.dup : array)
    end

    # Makes a vector of zeros.
    def zero(size) = size.negative? ? raise(ArgumentError, "invalid size (#{size} for 0..)") : new(Array.new(size, 0))

    # Makes a vector with a one at `index`, and zeros elsewhere.
    def basis(size:, index:)
      raise ArgumentError, "invalid size (#{size} for 1..)" if size < 1
      raise ArgumentError, "invalid index (#{index} for 0...#{size})" unless index.between?(0, size - 1)

      new(Array.new(size) { it == index ? 1 : 0 })
    end

    # Whether none of the vectors is a combination of the others.
    def independent?(*vectors)
      vectors.each { raise TypeError, "expected Vector, got #{it.class}" unless it.is_a?(Vector) }
      Matrix.rows(vectors).rank == vectors.size
    end
  end

  def initialize(elements)
    @elements = elements
  end

  # Returns an element, or for a range an array of them.
  def [](index) = @elements[index]
  alias element []
  alias component []

  # Sets an element. With a range, sets those elements to one value, or to those of a Vector or a Matrix of one row.
  def []=(index, value)
    raise FrozenError.new("can't modify frozen #{self.class}", receiver: self) if frozen?
    raise IndexError, "given index #{index} is outside of #{-size}...#{size}" unless index.is_a?(Range) || index.between?(-size, size - 1)
    raise ArgumentError, "vector to be set has wrong size" if index.is_a?(Range) && value.is_a?(Vector) && value.size != self[index]&.size

    Matrix.rows([@elements], false)[0, index] = value
  end

  # Returns the number of elements.
  def size = @elements.size

  # Passes each element to the block.
  def each(&) = block_given? ? tap { @elements.each(&) } : enum_for(__method__)

  # Passes each element to the block, with the one that another vector or an array has in that place.
  def each2(other)
    raise TypeError, "Integer is not like Vector" if other.is_a?(Integer)
    raise ErrDimensionMismatch unless size == other.size
    return enum_for(__method__, other) unless block_given?

    size.times { yield @elements[it], other[it] }
    self
  end

  # Returns an array of what the block gives for each such pair.
  def collect2(other)
    pairs = each2(other)
    block_given? ? pairs.map { |left, right| yield left, right } : enum_for(__method__, other)
  end

  # Returns a vector of what the block gives for each such pair.
  def map2(other, &) = block_given? ? self.class.elements(collect2(other, &), false) : enum_for(__method__, other)

  # Returns a vector of what the block gives for each element.
  def map(&) = block_given? ? self.class.elements(@elements.map(&), false) : enum_for(__method__)
  alias collect map

  # Replaces each element with what the block gives for it.
  def map!(&) = block_given? ? tap { @elements.map!(&) } : enum_for(__method__)
  alias collect! map!

  # Adds a vector of the same size.
  def +(other) = elementwise(:+, other)

  # Subtracts a vector of the same size.
  def -(other) = elementwise(:-, other)

  def +@ = self

  def -@ = map { -it }

  # Multiplies by a number, or as a column by a Matrix of one row.
  def *(other)
    case other
    when Numeric then map { it * other }
    when Matrix then to_matrix * other
    when Vector then undefined(:*, other)
    else through_coercion(:*, other)
    end
  end

  # Divides each element by a number.
  def /(other)
    case other
    when Numeric then map { it / other }
    when Matrix, Vector then undefined(:/, other)
    else through_coercion(:/, other)
    end
  end

  # Returns the dot product.
  def inner_product(other) = collect2(other) { |left, right| left * right.conj }.inject(0, :+)
  alias dot inner_product

  # Returns the vector at right angles to this one and the others, of which there are two fewer than dimensions.
  def cross_product(*others)
    raise ErrOperationNotDefined, "cross product is not defined on vectors of dimension #{size}" if size < 2
    raise ArgumentError, "wrong number of arguments (#{others.size} for #{size - 2})" unless others.size == size - 2

    others.each { check_vector(it) }
    rows = Matrix.rows([self, *others, Vector.zero(size)])
    self.class.elements(Array.new(size) { rows.cofactor(size - 1, it) }, false)
  end
  alias cross cross_product

  # Returns the length.
  def magnitude = Math.sqrt(@elements.inject(0) { |total, element| total + element.abs2 })
  alias norm magnitude
  alias r magnitude

  # Returns the vector of length one in the same direction.
  def normalize = zero? ? raise(ZeroVectorError, "Zero vectors can not be normalized") : self / magnitude

  # Returns the angle to another vector, in radians.
  def angle_with(other)
    check_vector(other)
    lengths = magnitude * other.magnitude
    raise ZeroVectorError, "Can't get angle of zero vector" if lengths.zero?

    Math.acos((inner_product(other) / lengths).clamp(-1, 1))
  end

  # Whether none of this vector and the others is a combination of the rest.
  def independent?(*others) = self.class.independent?(self, *others)

  # Whether every element is zero.
  def zero? = all?(&:zero?)

  # Returns the vector with each element rounded.
  def round(digits = 0) = map { it.round(digits) }

  # Returns a Matrix of one row.
  def covector = Matrix.row_vector(self)

  # Returns a Matrix of one column.
  def to_matrix = Matrix.column_vector(self)

  def to_a = @elements.dup

  def to_s = "Vector[#{@elements.join(", ")}]"

  def inspect = "Vector#{@elements.inspect}"

  def ==(other) = other.is_a?(Vector) && @elements == other.elements

  def eql?(other) = other.is_a?(Vector) && @elements.eql?(other.elements)

  def hash = @elements.hash

  def freeze
    @elements.freeze
    super
  end

  protected

  attr_reader :elements

  private

  def initialize_copy(_original) = @elements = to_a

  def check_vector(other)
    raise TypeError, "expected Vector, got #{other.class}" unless other.is_a?(Vector)
    raise ErrDimensionMismatch unless size == other.size
  end

  def elementwise(operator, other)
    case other
    when Vector then map2(other) { |left, right| left.public_send(operator, right) }
    when Matrix then to_matrix.public_send(operator, other)
    else through_coercion(operator, other)
    end
  end
end
