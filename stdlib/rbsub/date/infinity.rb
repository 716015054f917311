# A number beyond all others, in either direction. Float::INFINITY serves the same purpose.
class Infinity < Numeric
  def initialize(direction = 1)
    @d = direction <=> 0
  end

  # Returns false.
  def zero? = false

  # Returns false.
  def finite? = false

  # Returns 1 or -1 for the direction, or nil if there is none.
  def infinite? = sign.nonzero?

  # Returns whether there is no direction.
  def nan? = sign.zero?

  # Returns the positive infinity.
  def abs = Infinity.new

  # Returns the infinity in the other direction.
  def -@ = Infinity.new(-sign)

  # Returns the infinity in the same direction.
  def +@ = Infinity.new(sign)

  # Returns the same as a Float.
  def to_f = sign.zero? ? 0 : sign * Float::INFINITY

  # Compares with any number.
  def <=>(other) = (to_f <=> other.to_f if other.is_a?(Numeric))

  # Returns two numbers that compare as the other and this do.
  def coerce(other) = other.is_a?(Numeric) ? [-sign, sign] : super

  protected

  # Marshal data from the first release has it in `@sign`.
  def sign = @d || @sign
end
