def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

huge = 1..10**20
p huge.size, huge.sum, huge.last(2), huge.max, huge.minmax, huge.count, huge.reverse_each.first(2), (1..).first(2), ("a".."e").step(2).to_a
try { (1..).to_a }
try { (0.5..2).each {} }
