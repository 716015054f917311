class Row
  attr_reader :cells

  def initialize(a, b, c, d, e, f, g = :default) = @cells = [a, b, c, d, e, f, g]
  def sum(a, b, c, d, e, f, g) = a + b + c + d + e + f + g
  def gather(a, *others) = others
  def local(a, b, c, d, e, f) = (unset = unset; [f, unset])
end

3.times do
  row = Row.new(1, 2, 3, 4, 5, 6)
  p row.cells
  p Row.new(1, 2, 3, 4, 5, 6, 7).cells
  p row.sum(1, 2, 3, 4, 5, 6, 7)
  p row.gather(1, 2, 3, 4, 5, 6, 7)
  p row.local(1, 2, 3, 4, 5, 6)
  p((row.sum(1, 2, 3, 4, 5, 6) rescue $!.message))
end
