require "bigdecimal"

module BigMath
  Series = BigDecimal::Series
  private_constant :Series

  module_function

  # Pi, to this many significant digits. Every function here takes that number last.
  def PI(digits) = Series.function(:PI, digits) { Series.pi(it) }

  # The base of natural logarithms.
  def E(digits) = Series.function(:E, digits) { Series.exp(Series::ONE, it) }

  # The square root.
  def sqrt(x, digits)
    digits = Series.digits(digits, :sqrt)
    Series.number(x, digits, :sqrt).sqrt(digits)
  end

  # The cube root.
  def cbrt(x, digits)
    Series.function(:cbrt, x, digits) do |x, working|
      x.zero? || x.infinite? ? x : Series.power(x.abs, Series::ONE.div(3, working + 20), working) * (x <=> 0)
    end
  end

  # The length of the hypotenuse.
  def hypot(x, y, digits)
    Series.function(:hypot, x, y, digits) { |x, y, working| (x * x).add(y * y, working).sqrt(working) }
  end

  # The sine of an angle in radians.
  def sin(x, digits)
    Series.function(:sin, x, digits) { |x, working| x.infinite? ? BigDecimal::NAN : Series.sin(x, working) }
  end

  # The cosine of an angle in radians.
  def cos(x, digits)
    Series.function(:cos, x, digits) { |x, working| x.infinite? ? BigDecimal::NAN : Series.sin(x, working, 1) }
  end

  # The tangent of an angle in radians.
  def tan(x, digits)
    Series.function(:tan, x, digits) { |x, working| BigMath.sin(x, working).div(BigMath.cos(x, working), working) }
  end

  # The angle that has this sine.
  def asin(x, digits)
    Series.function(:asin, x, digits) do |x, working|
      raise Math::DomainError, "Out of domain argument for asin" if x.abs > 1

      BigMath.atan2(x, Series::ONE.sub(x * x, working).sqrt(working), working)
    end
  end

  # The angle that has this cosine.
  def acos(x, digits)
    Series.function(:acos, x, digits) do |x, working|
      raise Math::DomainError, "Out of domain argument for acos" if x.abs > 1

      BigMath.atan2(Series::ONE.sub(x * x, working).sqrt(working), x, working)
    end
  end

  # The angle that has this tangent.
  def atan(x, digits) = Series.function(:atan, x, digits) { |x, working| Series.atan(x, working) }

  # The angle of the point (x, y).
  def atan2(y, x, digits)
    Series.function(:atan2, y, x, digits) do |y, x, working|
      side = y.sign < 0 ? -1 : 1
      next Series.pi(working) * BigDecimal("0.5") * (y <=> 0) if x.zero?

      slope = x.infinite? && y.infinite? ? BigDecimal(x.infinite? * side) : y.div(x, working)
      angle = Series.atan(slope, working)
      x > 0 ? angle : angle.add(Series.pi(working) * side, working)
    end
  end

  # The hyperbolic sine.
  def sinh(x, digits)
    Series.function(:sinh, x, digits) do |x, working|
      BigMath.expm1(x, working).sub(BigMath.expm1(-x, working), working) * Series::HALF
    end
  end

  # The hyperbolic cosine.
  def cosh(x, digits)
    Series.function(:cosh, x, digits) { |x, working| Series.exp(x, working).add(Series.exp(-x, working), working) * Series::HALF }
  end

  # The hyperbolic tangent.
  def tanh(x, digits)
    Series.function(:tanh, x, digits) do |x, working|
      shortfall = BigMath.expm1(x.abs * -2, working)
      shortfall.div(shortfall.add(2, working), working).abs * (x <=> 0)
    end
  end

  # The inverse of `sinh`.
  def asinh(x, digits)
    Series.function(:asinh, x, digits) do |x, working|
      next x if x.infinite?

      square = x.mult(x, working)
      excess = x.abs.add(square.div(square.add(1, working).sqrt(working).add(1, working), working), working)
      BigMath.log1p(excess, working) * (x <=> 0)
    end
  end

  # The inverse of `cosh`.
  def acosh(x, digits)
    Series.function(:acosh, x, digits) do |x, working|
      raise Math::DomainError, "Out of domain argument for acosh" if x < 1

      BigMath.asinh((x * x).sub(1, working).sqrt(working), working)
    end
  end

  # The inverse of `tanh`.
  def atanh(x, digits)
    Series.function(:atanh, x, digits) do |x, working|
      raise Math::DomainError, "Out of domain argument for atanh" if x.abs > 1

      BigMath.log1p(x, working).sub(BigMath.log1p(-x, working), working) * Series::HALF
    end
  end

  # The logarithm to base 2.
  def log2(x, digits)
    Series.function(:log2, x, digits) { |x, working| BigMath.log(x, working).div(BigMath.log(2, working), working) }
  end

  # The logarithm to base 10.
  def log10(x, digits)
    Series.function(:log10, x, digits) { |x, working| BigMath.log(x, working).div(BigMath.log(10, working), working) }
  end

  # The natural logarithm of `1 + x`, which stays accurate for a tiny `x`.
  def log1p(x, digits)
    Series.function(:log1p, x, digits) do |x, working|
      raise Math::DomainError, "Out of domain argument for log1p" if x < -1

      x.abs < Series::HALF ? Series.log1p(x, working) : BigMath.log(x.add(1, working), working)
    end
  end

  # `exp(x) - 1`, which stays accurate for a tiny `x`.
  def expm1(x, digits)
    Series.function(:expm1, x, digits) do |x, working|
      next Series.exp(x, working).sub(1, working) if x.abs > Series::HALF

      Series.sum(x, working) { |term, index| term.mult(x, working).div(index + 1, working) }
    end
  end

  # The error function.
  def erf(x, digits)
    Series.function(:erf, x, digits) { |x, working| Series.tail?(x, working) ? x <=> 0 : Series.erf(x, working) }
  end

  # `1 - erf(x)`, which stays accurate for a large `x`.
  def erfc(x, digits) = Series.function(:erfc, x, digits) { |x, working| Series.erfc(x, working) }

  # The gamma function, which is the factorial of `x - 1` for a whole number.
  def gamma(x, digits)
    Series.function(:gamma, x, digits) do |x, working|
      raise Math::DomainError, "Numerical argument is out of domain - gamma" if x <= 0 && x.scale.zero?
      next x if x.infinite?

      size, sign = Series.signed_log_gamma(x, working)
      Series.exp(size, working) * sign
    end
  end

  # The natural logarithm of the size of gamma, and its sign.
  def lgamma(x, digits)
    sign = 1
    size = Series.function(:lgamma, x, digits) do |x, working|
      next BigDecimal::INFINITY if x.infinite? || x <= 0 && x.scale.zero?
      next 0 if x == 1 || x == 2

      Series.despite_cancellation(working) do |enough|
        value, sign = Series.signed_log_gamma(x, enough)
        value
      end
    end
    [size, sign]
  end

  # A fraction from 0.1 up to 1, and the power of ten that it must be multiplied by.
  def frexp(x)
    x = Series.number(x, 0, :frexp)
    [x._decimal_shift(-x.exponent), x.exponent]
  end

  # Multiplies by a power of ten.
  def ldexp(x, exponent) = Series.number(x, 0, :ldexp)._decimal_shift(exponent)
end
