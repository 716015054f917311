random = Random.new(3)
failures = Array.new(1_000) { [Array.new(random.rand(20)) { random.rand(30) }.sort, random.rand(-2..32)] }.reject do |list, target|
  list.bsearch { it >= target } == list.find { it >= target } &&
    list.bsearch_index { it >= target } == list.index { it >= target } &&
    list.bsearch { target <=> it } == list.find { it == target } &&
    (0...list.size).bsearch { list[it] >= target } == list.index { it >= target }
end
p failures
