# Each expression runs often enough to take its fastest path, and its method is then replaced between two turns.
$VERBOSE = nil

class Point
  attr_accessor :x

  def initialize = @x = 3
  def double = @x * 2
end

LIMIT = 7
point, list, table, word, half = Point.new, [4, 5, 6], { "k" => 8, k: 2 }, +"word", 0.5

def each_of(list)
  seen = []
  list.each { seen.push(it) }
  seen
end

[
  [Integer, :+, -> { point.x + list[1] }], [Integer, :-, -> { LIMIT - point.x }], [Integer, :*, -> { point.double }],
  [Integer, :%, -> { LIMIT % 4 }], [Integer, :&, -> { list[0] & LIMIT }], [Integer, :>>, -> { LIMIT >> 1 }],
  [Integer, :==, -> { point.x == 4 ? :yes : :no }], [Integer, :>, -> { list[0] > LIMIT ? :yes : :no }],
  [Integer, :===, -> { case point.x when 1, 2 then :low when 3 then :three end }],
  [Symbol, :===, -> { case :b when :a then 1 when :b then 2 end }],
  [Integer, :times, -> { 2.times { } }], [Integer, :<=>, -> { list[0] <=> list[2] }],
  [Float, :+, -> { half * half + half }], [Float, :/, -> { half / 4.0 }],
  [Array, :[], -> { list[point.x - 2] }], [Array, :length, -> { list.length }], [Array, :each, -> { each_of(list) }],
  [Array, :empty?, -> { list.empty? }], [Hash, :[], -> { table["k"] }], [Hash, :key?, -> { table.key?(:k) }],
  [String, :==, -> { word == "other" }], [String, :==, -> { word != "other" }], [String, :[], -> { word[1] }],
  [String, :size, -> { word.size }], [Point, :x, -> { point.x }], [Point, :double, -> { point.double }],
  [Point, :nil?, -> { point.nil? }], [Point, :!, -> { !point }], [Point.singleton_class, :new, -> { Point.new.class }]
].each do |owner, name, expression|
  original = owner.instance_method(name)
  turns = [*[nil] * 600, proc { |*| 1 }, original]
  *, before, during, after = turns.map do |body|
    owner.define_method(name, body) if body
    expression.call
  end
  puts "#{owner}##{name}: #{[before, during, after]}"
end
