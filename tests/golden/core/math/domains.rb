def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p Math.sqrt(10**40), Math.log(10**400).round(6), Math.log(8, 2), Math.cbrt(-27), Math.gamma(10), Math.hypot(3, 4)
try { Math.sqrt(-1) }
try { Math.sin("1") }
