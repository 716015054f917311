def note(value) = value.tap { print "#{it.inspect} " }
list = [0, 0]
note(list)[note(0)], note(list)[note(1)] = note(:a), note(:b)
p list
a, (b, *c), *d, e = 1, [2, 3], 4
p [a, b, c, d, e]
table = Hash.new(0)
table[note(:k)] += 2
table[:j] ||= 5
table[:k] &&= table[:k] * 10
p table
Cell = Struct.new(:value) { def doubled=(n); self.value = n * 2; :ignored; end }
cell = Cell.new
p (cell.doubled = 4), cell.value, (nil&.value += 1)
LIMIT ||= 3
p LIMIT
