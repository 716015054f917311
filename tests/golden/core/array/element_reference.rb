def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

a = [10, 20, 30, 40, 50]
p a[5], a[5, 1], a[6, 1], a[1, -1], a[-6..], a[5..], a[3..1], a[..-2], a[(0..).step(2)], a[(-1..0).step(-2)], a[(3...0) % -1], a.values_at(4..6, -1)
try { a[(9..).step(2)] }
try { a["1"] }
