def give(*values) = yield(*values)
p give([1, 2]) { |a| a }, give([1, 2]) { |a, | a }, give([1, 2]) { |a, b, c| [a, b, c] }, give([1, 2]) { |*a| a }
p give([1, 2]) { |a, *b| b }, give([1, 2]) { |a = 5, b = 6| [a, b] }, give([1, 2]) { |a, k: 1| a }, give(1, 2) { it }
p give([1, [2, 3]]) { |a, (b, c)| c }, give([1, 2]) { _1 }, give([1, 2]) { [_1, _2] }, give { |a| a }
pairish = Object.new
def pairish.to_ary = [:left, :right]
p give(pairish) { |a, b| [a, b] }
