def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

a = [1, 2, 3]
a[5] = 6
a[1, 2] = [:a, :b, :c]
a[8..] = 9
a[0...0] = a.first(2)
p a, a.insert(-2, :x), a.slice!(1..3), a.fill(0, 2, 2)
try { a[-20] = 1 }
try { a.freeze << 1 }
