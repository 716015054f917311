def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p 2**100, 2**-2, (-1)**(10**20 + 1), 4**0.5, 8**Rational(1, 3), 3.pow(10**20, 1000), (-3).pow(3, -5), Integer.sqrt(10**40 - 1)
try { 2**(10**20) }
try { 0**-1 }
