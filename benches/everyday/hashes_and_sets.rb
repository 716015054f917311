# Hashes and sets keyed by strings, symbols, integers and arrays.
require "set"

names = Array.new(5_000) { |n| "name#{n}" }
symbols = names.first(500).map(&:to_sym)
by_name = Hash.new(0)
by_symbol = Hash.new(0)
by_number = {}
600_000.times do |n|
  by_name[names[n * 7 % 5_000]] += 1
  by_symbol[symbols[n % 500]] += n
  by_number[n * 31 % 50_021] = n
  by_number.delete(n * 17 % 50_021)
end

# Flood-fills a grid whose walls follow a pattern.
seen = Set[[0, 0]]
queue = [[0, 0]]
until queue.empty?
  x, y = queue.shift
  [[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]].each do |cell|
    next unless cell.all? { |coordinate| coordinate.between?(0, 280) } && (cell[0] * cell[1]) % 11 != 7
    queue << cell if seen.add?(cell)
  end
end
p by_name.size, by_symbol.values.max, by_number.size, seen.size
