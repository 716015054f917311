require "bigdecimal"

class Integer
  # The same number as a BigDecimal.
  def to_d = BigDecimal(self)
end

class Float
  # The BigDecimal that is written as this number is, or that has this many of its digits.
  def to_d(digits = 0) = BigDecimal(self, digits)
end

class String
  # The BigDecimal that the text starts with, or zero.
  def to_d = BigDecimal.interpret_loosely(self)
end

class Rational
  # The fraction as a BigDecimal with this many digits.
  def to_d(digits = 0) = BigDecimal(self, digits)
end

class Complex
  # The real part as a BigDecimal. The imaginary part must be zero.
  def to_d(digits = 0) = BigDecimal(self, digits)
end

class NilClass
  # Zero.
  def to_d = BigDecimal(0)
end

class BigDecimal
  # This number.
  def to_d = self

  # The number without an exponent.
  def to_digits = to_s("F")
end
