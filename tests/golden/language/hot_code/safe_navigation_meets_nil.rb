Cell = Struct.new(:following, :label)
def label_of(cell) = cell&.label
def second_label(cell) = cell&.following&.label

cells = [Cell.new(Cell.new(nil, :b), :a), Cell.new(nil, :c), nil]
p Array.new(900) { label_of(cells[it % 3]) }.tally
p Array.new(900) { second_label(cells[it % 3]) }.tally
list = [1]
p list&.push(list = nil)
p((label_of(false) rescue $!.class))
