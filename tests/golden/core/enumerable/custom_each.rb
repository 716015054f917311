class Pairs
  include Enumerable
  def each
    yield 1, :a
    yield 2, :b
    yield 3, :c
  end
end
pairs = Pairs.new
p pairs.to_a, pairs.map { |n| n }, pairs.select { |n, _| n.odd? }, pairs.first(2), pairs.to_h, pairs.each_cons(2).to_a, pairs.max, pairs.zip(4..)
