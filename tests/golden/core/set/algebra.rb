def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

a = Set[1, 2, 3]
p a | [4], a & Set[2, 9], a - [1], (a ^ [3, 4]).sort, a <= Set[1, 2, 3], a.add?(1), a == Set[3, 2, 1], { a => 1 }[Set[3, 2, 1]], a.map { _1 * 2 }, a.classify(&:odd?)
try { a.each { a << 9 } }
try { a.dup.freeze << 1 }
