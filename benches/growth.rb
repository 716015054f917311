# Work whose cost must grow in step with its size. With no arguments, this lists the cases.
#   growth.rb NAME SIZE
CASES = {
  "append_string" => ->(size) { size.times.with_object(+"") { |_, text| text << "é!" }.size },
  "append_array" => ->(size) { size.times.with_object([]) { |n, list| list << n }.size },
  "shift_and_unshift" => lambda do |size|
    list = []
    size.times { |n| list.unshift(n) }
    size.times { list.push(list.shift) }
    list.shift until list.empty?
  end,
  "delete_hash_keys" => lambda do |size|
    table = (1..size).to_h { |n| [n, n] }
    1.step(size, 2) { |n| table.delete(n) }
    table.shift until table.empty?
  end,
  "index_utf8" => lambda do |size|
    text = "aé" * (size / 2)
    index = 0
    index += 1 while index < text.size && text[index]
  end,
  "live_heap_with_cycles" => lambda do |size|
    live = Array.new(size) { |n| [n] }
    size.times { (cycle = []) << cycle }
    live.size
  end,
  "long_source" => ->(size) { eval("total = 0\n#{"total += [1, 2].size if total >= 0\n" * (size / 25)}") },
  "sort" => ->(size) { Array.new(size) { |n| n * 7919 % 1_000_003 }.sort }
}.freeze

ARGV.empty? ? puts(CASES.keys) : CASES.fetch(ARGV[0]).call(Integer(ARGV[1]))
