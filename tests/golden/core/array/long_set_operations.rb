# Long arrays of integers and symbols are combined by a path of their own. One other element leaves it.
Twin = Struct.new(:number) do
  def hash = number.hash
  def eql?(other) = other == number
end

left = (1..40).map { it * 7 % 23 } + %i[a b a]
right = (1..40).map { it * 3 % 31 + 10 } + %i[b c]
p left | right, left & right, left - right, left.intersect?(right), left.difference(right, [*1..20])
p (left + [2.0, "x", "x".dup, 2**70, 2**70] | right).last(24)
p (left + [12.0, "x"]) - (right + ["x".dup])
p ((left + [Twin.new(12)]) - right).last
