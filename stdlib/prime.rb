# frozen_string_literal: true

require "singleton"

# The prime numbers, as an endless Enumerable.
#
#   Prime.first(5)  # => [2, 3, 5, 7, 11]
class Prime
  VERSION = "0.1.4"

  include Enumerable
  include Singleton

  # A source of candidates for primes, in increasing order.
  class PseudoPrimeGenerator
    include Enumerable

    # The largest number to give, or nil.
    attr_accessor :upper_bound

    def initialize(upper_bound = nil)
      @upper_bound = upper_bound
      rewind
    end

    # Returns the next number.
    def next = succ

    # Yields the numbers that are left, and returns the block's last value.
    def each
      return dup unless block_given?

      result = nil
      while (number = succ) && !(@upper_bound && number > @upper_bound)
        result = yield number
      end
      result
    end

    # Yields each number with its position.
    def with_index(offset = 0)
      return to_enum(:with_index, offset) { Float::INFINITY } unless block_given?

      each_with_index { |number, index| yield number, index + offset }
    end

    # Yields each number with `object`.
    def with_object(object, &) = each_with_object(object, &)

    # Returns Infinity.
    def size = Float::INFINITY
  end

  # The primes, from a sieve that grows as it is needed.
  class EratosthenesGenerator < PseudoPrimeGenerator
    PRIMES = [2, 3, 5, 7]
    private_constant :PRIMES

    # Returns the next prime.
    def succ
      sieve_further if (@index += 1) >= PRIMES.size
      PRIMES[@index]
    end

    # Starts again.
    def rewind = @index = -1

    private

    def sieve_further
      first = PRIMES.last + 1
      numbers = (first...first + [first, 1 << 18].min).to_a
      PRIMES.each do |prime|
        break if prime * prime > first + numbers.size

        (-first % prime).step(numbers.size - 1, prime) { numbers[it] = nil }
      end
      PRIMES.concat(numbers.compact)
    end
  end

  TrialDivisionGenerator = Class.new(EratosthenesGenerator)

  # 2, 3, and every number that neither divides.
  class Generator23 < PseudoPrimeGenerator
    # Returns the next candidate.
    def succ = @last += @last < 3 ? 1 : (@last % 6 == 1 ? 4 : 2)

    # Starts again.
    def rewind = @last = 1
  end

  class << self
    include Enumerable

    %i[each include? prime? prime_division int_from_prime_division].each do |name|
      define_method(name) { |*args, &block| instance.public_send(name, *args, &block) }
    end
  end

  # Yields the primes, up to `limit` if there is one.
  def each(limit = nil, generator = EratosthenesGenerator.new, &)
    generator.upper_bound = limit
    generator.each(&)
  end

  # Returns whether `object` is a prime.
  def include?(object) = object.is_a?(Module) ? self.class.ancestors.include?(object) : object.is_a?(Integer) && object.prime?

  # Returns whether `number` is a prime.
  def prime?(number, _generator = nil)
    raise ArgumentError, "Expected an integer, got #{number}" unless number.respond_to?(:integer?) && number.integer?

    number.prime?
  end

  # Returns each prime factor with its exponent.
  #
  #   Prime.prime_division(360)  # => [[2, 3], [3, 2], [5, 1]]
  def prime_division(number, generator = Generator23.new)
    raise ZeroDivisionError if number.zero?

    factors = number.negative? ? [[-1, 1]] : []
    number = number.abs
    generator.each do |divisor|
      break if divisor * divisor > number

      exponent = 0
      number, exponent = number / divisor, exponent + 1 while (number % divisor).zero?
      factors << [divisor, exponent] if exponent.positive?
    end
    number > 1 ? factors << [number, 1] : factors
  end

  # Multiplies out the result of `prime_division`.
  def int_from_prime_division(factors) = factors.inject(1) { |product, (prime, exponent)| product * prime**exponent }
end

class Integer
  # Below the bound, these bases make the Miller-Rabin test exact.
  PRIME_WITNESSES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41].freeze
  PRIME_WITNESS_BOUND = 3_317_044_064_679_887_385_961_981
  private_constant :PRIME_WITNESSES, :PRIME_WITNESS_BOUND

  # Multiplies out the result of `prime_division`.
  def self.from_prime_division(factors) = Prime.int_from_prime_division(factors)

  # Yields the primes up to `limit`.
  def self.each_prime(limit, &) = Prime.each(limit, &)

  # Returns each prime factor with its exponent.
  def prime_division(generator = Prime::Generator23.new) = Prime.prime_division(self, generator)

  # Returns whether this is a prime.
  #
  #   [91.prime?, 97.prime?]  # => [false, true]
  def prime?
    return PRIME_WITNESSES.include?(self) if self < 2 || PRIME_WITNESSES.any? { (self % it).zero? }
    return true if self < 43 * 43

    PRIME_WITNESSES.first(self < 3_215_031_751 ? 4 : 13).all? { probable_prime_to?(it) } &&
      (self < PRIME_WITNESS_BOUND || prime_division == [[self, 1]])
  end

  private

  def probable_prime_to?(base)
    twos = ((self - 1) & (1 - self)).bit_length - 1
    power = base.pow((self - 1) >> twos, self)
    power == 1 || twos.times.any? { |round| (round.zero? ? power : power = power * power % self) == self - 1 }
  end
end
