class Backwards < Array
  def each(&) = reverse_each(&)
end
p Backwards[1, 2, 3].each_slice(2).to_a, Backwards[1, 2, 3].map(&:itself)
class Range
  def each = yield(:changed)
end
p (1..3).map(&:itself)
