# The errors of Matrix and Vector, which both include this.
module ExceptionForMatrix
  # Raised when sizes do not suit an operation.
  class ErrDimensionMismatch < StandardError
    def initialize(message = nil) = super(message || "Dimension mismatch")
  end

  # Raised for a matrix that has no inverse.
  class ErrNotRegular < StandardError
    def initialize(message = nil) = super(message || "Not Regular Matrix")
  end

  # Raised for an operation that has no meaning. It is made from a message, or from the operator and the two classes.
  class ErrOperationNotDefined < StandardError
    def initialize(what) = super(what.is_a?(Array) ? format("Operation(%s) can't be defined: %s op %s", *what) : what)
  end

  # Raised for a number to the power of a matrix.
  class ErrOperationNotImplemented < StandardError
    def initialize(what) = super(format("Sorry, Operation(%s) not implemented: %s op %s", *what))
  end
end
