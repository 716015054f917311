class Integer
  def to_s(*) = "number"
end
puts "#{1}"
puts [3, 1, 2].sort == [1, 2, 3]
class Integer
  alias plain_order <=>
  def <=>(other) = other.plain_order(self)
end
puts [3, 1, 2].sort == [3, 2, 1]
