def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

h = { a: 1, b: 2, c: 3 }
h.each { |key, _| h.delete(:b); h[key] = 0 }
p h
try { h.each { h[:new] = 1 } }
p h.transform_keys!(a: :c, c: :a)
