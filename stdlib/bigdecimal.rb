require "bigdecimal.so"

class BigDecimal
  VERSION = "4.0.1"
  BASE = 1_000_000_000

  EXCEPTION_INFINITY = 1
  EXCEPTION_OVERFLOW = 1
  EXCEPTION_NaN = 2
  EXCEPTION_UNDERFLOW = 4
  EXCEPTION_ZERODIVIDE = 16
  EXCEPTION_ALL = 255

  ROUND_MODE = 256
  ROUND_UP = 1
  ROUND_DOWN = 2
  ROUND_HALF_UP = 3
  ROUND_HALF_DOWN = 4
  ROUND_CEILING = 5
  ROUND_FLOOR = 6
  ROUND_HALF_EVEN = 7

  SIGN_NaN = 0
  SIGN_POSITIVE_ZERO = 1
  SIGN_NEGATIVE_ZERO = -1
  SIGN_POSITIVE_FINITE = 2
  SIGN_NEGATIVE_FINITE = -2
  SIGN_POSITIVE_INFINITE = 3
  SIGN_NEGATIVE_INFINITE = -3

  INFINITY = BigDecimal("Infinity")
  NAN = BigDecimal("NaN")

  autoload :Series, "rbsub/bigdecimal/series"

  # The number of digits that a Float holds.
  def self.double_fig = 16

  # The `precision` and the `scale`.
  def precision_scale = [precision, scale]

  # This number, which cannot be changed.
  def clone = self
  alias dup clone

  # Raises the number to a power. The result is exact for a whole exponent that is not negative.
  def **(exponent)
    case exponent
    when Integer, BigDecimal, Float, Rational then power(exponent)
    when nil then raise TypeError, "wrong argument type NilClass"
    else
      raise TypeError, "wrong argument type #{exponent.class} (expected scalar Numeric)" unless exponent.respond_to?(:coerce)

      exponent.coerce(self).inject(:**)
    end
  end

  # Raises the number to a power, to this many significant digits.
  def power(exponent, digits = 0)
    digits = Series.digits(digits || 0, :power, least: 0)
    digits = BigDecimal.limit if digits.zero?
    exponent = Series.number(exponent, digits, :power)
    return BigDecimal(NAN) if nan? || exponent.nan?
    return BigDecimal(1) if exponent.zero?

    whole = exponent.finite? && exponent.scale.zero?
    raise Math::DomainError, "Computation results in complex number" if self < 0 && !whole

    size = abs.unsigned_power(exponent, whole, digits)
    sign < 0 && whole && exponent.exponent == exponent.n_significant_digits && exponent.to_i.odd? ? -size : size
  end

  protected

  def unsigned_power(exponent, whole, digits)
    return self if self == 1

    extreme = BigDecimal((self > 1) == (exponent > 0) ? INFINITY : 0) if zero? || infinite? || overflows?(exponent)
    return extreme if extreme
    return whole_power(exponent.to_i, digits) if whole && (digits.zero? || exponent.abs * n_significant_digits < 20 * digits + 1000)

    digits = [n_significant_digits, exponent.n_significant_digits, 16].max + 16 if digits.zero?
    Series.evaluate(digits) { |working| Series.power(self, exponent, working) }
  end

  private

  def overflows?(exponent)
    exponent.infinite? || exponent.exponent > 9 && Series.evaluate(5) { Series.log(self, it) * exponent }.exponent > 18
  end

  def whole_power(count, digits)
    count < 0 ? BigDecimal(1).div(exact_power(-count), digits) : exact_power(count).mult(1, digits)
  end
end

# Mathematical functions to any number of digits. `log` and `exp` come with `bigdecimal`, and the rest with
# `bigdecimal/math`.
module BigMath
  # The natural logarithm.
  def self.log(x, digits)
    raise Math::DomainError, "Complex argument for BigMath.log" if x.is_a?(Complex)

    BigDecimal::Series.function(:log, x, digits) do |x, working|
      raise Math::DomainError, "Negative argument for log" if x < 0
      next -BigDecimal::INFINITY if x.zero?

      x.infinite? ? x : BigDecimal::Series.log(x, working)
    end
  end

  # e to the power of `x`.
  def self.exp(x, digits)
    BigDecimal::Series.function(:exp, x, digits) { |x, working| BigDecimal::Series.exp(x, working) }
  end
end
