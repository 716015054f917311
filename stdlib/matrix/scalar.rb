require "matrix/errors"

class Matrix
  # How Matrix and Vector work with operands of other classes.
  module CoercionHelper
    # Lets a number come first, as in `2 * matrix`.
    def coerce(number)
      raise TypeError, "#{self.class} can't be coerced into #{number.class}" unless number.is_a?(Numeric)

      [Scalar.new(number), self]
    end

    private

    def undefined(operator, other) = raise(ExceptionForMatrix::ErrOperationNotDefined, [operator, self.class, other.class])

    def through_coercion(operator, other)
      pair = other.coerce(self) if other.respond_to?(:coerce) && !other.is_a?(Numeric)
      raise TypeError, "#{other.inspect} can't be coerced into #{self.class}" unless pair in [_, _]

      pair.first.public_send(operator, pair.last)
    end
  end

  # A number on the left of a matrix or a vector.
  class Scalar < Numeric
    include ExceptionForMatrix

    def initialize(value)
      @value = value
    end

    def +(other) = refuse(:+, other)

    def -(other) = refuse(:-, other)

    def *(other) = other.map { @value * it }

    def /(other) = other.is_a?(Matrix) ? self * other.inverse : refuse(:/, other)

    def **(other) = other.is_a?(Matrix) ? refuse(:**, other, ErrOperationNotImplemented) : refuse(:**, other)

    private

    def refuse(operator, other, error = ErrOperationNotDefined) = raise(error, [operator, @value.class, other.class])
  end
end
