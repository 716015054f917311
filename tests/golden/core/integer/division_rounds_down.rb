def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

[[7, 2], [-7, 2], [7, -2], [-(10**20), 3], [10**20, -(10**19) - 1]].each { |a, b| p [a / b, a % b, a.divmod(b), a.remainder(b), a.ceildiv(b)] }
p (10**400).fdiv(10**399), 7.div(2.0), 7.5.divmod(-2)
try { 1 / 0 }
try { 1.0 % 0 }
