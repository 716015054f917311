class BigDecimal
  # The sums behind BigMath. Each function is good to about `digits` significant digits, and `evaluate` asks for more
  # than it needs.
  module Series
    GUARD = 20
    ONE = BigDecimal(1)
    HALF = BigDecimal("0.5")

    class << self
      def digits(count, name, least: 1)
        raise TypeError, "no implicit conversion of #{count.class} into Integer" unless count.respond_to?(:to_int)
        raise ArgumentError, "#{least.zero? ? "Negative" : "Zero or negative"} precision for #{name}" if count.to_int < least

        count.to_int
      end

      def number(value, digits, name)
        case value
        when BigDecimal, Integer, Float then BigDecimal(value)
        when Rational then BigDecimal(value, [digits + GUARD, 32].max)
        else raise name == :power ? TypeError : ArgumentError, "#{value.inspect} can't be coerced into BigDecimal"
        end
      end

      # Checks a function's arguments, and rounds what the block makes of them.
      def function(name, *arguments, count)
        count = digits(count, name)
        arguments = arguments.map { number(it, count, name) }
        return BigDecimal(NAN) if arguments.any?(&:nan?)

        evaluate(count) { |working| yield(*arguments, working) }
      end

      # Runs the block with the usual settings and spare digits. Half of those are rounded away first, so that an
      # exact result stays exact in every rounding mode.
      def evaluate(digits)
        result = BigDecimal.save_limit do
          BigDecimal.save_rounding_mode do
            BigDecimal.limit(0)
            BigDecimal.mode(ROUND_MODE, :half_even)
            BigDecimal(yield(digits + GUARD)).mult(1, digits + GUARD / 2)
          end
        end
        result.mult(1, digits)
      end

      # Calls the block with more digits until its result, a difference of numbers near 1, has enough of its own.
      def despite_cancellation(digits)
        lost = 0
        loop do
          result = yield(digits + lost)
          return result if !result.zero? && -result.exponent <= lost + 3

          lost = result.zero? ? 2 * lost + digits : 3 - result.exponent
        end
      end

      # The sum of `first` and the terms that the block makes, each from the one before and its own number.
      def sum(first, digits)
        total = term = first
        (1..).each do |index|
          term = yield(term, index)
          return total if term.zero? || term.exponent < total.exponent - digits

          total = total.add(term, digits)
        end
      end

      def exp(x, digits)
        return x > 0 ? INFINITY : BigDecimal(0) if x.infinite? || x.exponent > 19
        return ONE if x.zero?

        halvings = [Integer.sqrt(digits) + 4 * x.exponent, 0].max
        digits += halvings / 3 + 2
        small = x.div(2**halvings, digits)
        result = sum(ONE, digits) { |term, index| term.mult(small, digits).div(index, digits) }
        halvings.times { result = result.mult(result, digits) }
        result
      end

      def log(x, digits)
        return log1p(x - 1, digits) if x.exponent.between?(0, 1)

        log1p(x._decimal_shift(-x.exponent) - 1, digits).add(log1p(BigDecimal(9), digits) * x.exponent, digits)
      end

      # Square roots bring the argument near 0, where the series for atanh is quick.
      def log1p(x, digits)
        return x if x.zero?

        roots = 0
        until x.exponent < -2
          x = x.div(x.add(1, digits).sqrt(digits) + 1, digits)
          roots += 1
        end
        odd_powers(x.div(x.add(2, digits), digits), 1, digits) * 2**(roots + 1)
      end

      def power(x, y, digits)
        exp(log(x, digits + GUARD).mult(y, digits + GUARD), digits)
      end

      def atan(x, digits)
        return x if x.zero?
        return pi(digits) * HALF * (x <=> 0) - atan(ONE.div(x, digits), digits) if x.abs > 1

        halvings = 0
        until x.exponent < -1
          x = x.div(x.mult(x, digits).add(1, digits).sqrt(digits) + 1, digits)
          halvings += 1
        end
        odd_powers(x, -1, digits) * 2**halvings
      end

      # Machin's formula, in integers.
      def pi(digits)
        unless @pi && @pi_digits >= digits
          unit = 10**(digits + 10)
          @pi = BigDecimal(16 * inverse_atan(5, unit) - 4 * inverse_atan(239, unit))._decimal_shift(-digits - 10)
          @pi_digits = digits
        end
        @pi.mult(1, digits)
      end

      # The sine of `x` plus some quarter turns.
      def sin(x, digits, quarters = 0)
        return sine_series(x, digits) if quarters.zero? && x.abs < 1

        despite_cancellation(digits) do |working|
          quarter = pi(working + [x.exponent, 0].max + 2) * HALF
          turns, angle = x.add(quarter * (quarters + 1), quarter.precision).divmod(quarter * 2)
          sine_series(angle - quarter, working) * (turns.even? ? 1 : -1)
        end
      end

      def erf(x, digits)
        square = x.mult(x, digits + 5)
        total = sum(x, digits + 5) { |term, index| term.mult(square * 2, digits + 5).div(2 * index + 1, digits + 5) }
        (total * 2).div(exp(square, digits).mult(pi(digits).sqrt(digits), digits), digits)
      end

      # Whether the complement of erf is below `10 ** -digits`, so that its asymptotic series is good enough.
      def tail?(x, digits) = x.abs > Math.sqrt(2.4 * digits + 10)

      def erfc(x, digits)
        return despite_cancellation(digits) { ONE.sub(erf(x, it), it) } unless tail?(x, digits)
        return BigDecimal(2) if x < 0
        return BigDecimal(0) if x.infinite?

        square = x.mult(x, digits + GUARD)
        total = sum(ONE, digits) { |term, index| (term * (1 - 2 * index)).div(square * 2, digits) }
        total.mult(exp(-square, digits), digits).div(x.mult(pi(digits).sqrt(digits), digits), digits)
      end

      # The logarithm of gamma for a positive number, by Spouge's formula. Its error is absolute.
      def log_gamma(x, digits)
        terms = (digits * 1.3).ceil
        working = 2 * digits + [x.exponent, 0].max
        e = exp(ONE, working)
        growth = exp(BigDecimal(terms), working)
        total = (pi(working) * 2).sqrt(working)
        factorial = 1
        (1...terms).each do |k|
          growth = growth.div(e, working)
          weight = BigDecimal(terms - k).sqrt(working).mult((terms - k)**(k - 1), working).mult(growth, working)
          total = total.add(weight.div(x.add(k, working) * (k.odd? ? factorial : -factorial), working), working)
          factorial *= k
        end
        shifted = x.add(terms, working)
        (log(shifted, working) * x.add(HALF, working) - shifted).add(log(total.div(x, working), working), working)
      end

      # The logarithm of gamma's size, and its sign.
      def signed_log_gamma(x, digits)
        return [log_gamma(x, digits), 1] if x > 0

        fraction = x - x.round(0, :half_even)
        sine = sin(pi(digits) * fraction.abs, digits)
        [log(pi(digits).div(sine, digits), digits) - log_gamma(1 - x, digits), x.floor.even? ? 1 : -1]
      end

      private

      # x + x**3/3 + x**5/5 and so on, with alternating signs if `sign` is -1.
      def odd_powers(x, sign, digits)
        step = x.mult(x, digits) * sign
        power = x
        sum(x, digits) { |_, index| (power = power.mult(step, digits)).div(2 * index + 1, digits) }
      end

      def sine_series(x, digits)
        step = -x.mult(x, digits)
        sum(x, digits) { |term, index| term.mult(step, digits).div(2 * index * (2 * index + 1), digits) }
      end

      def inverse_atan(n, unit)
        total = power = unit / n
        (1..).each do |index|
          power /= n * n
          return total if power.zero?

          total += power / (2 * index + 1) * (index.odd? ? -1 : 1)
        end
      end
    end
  end
end
