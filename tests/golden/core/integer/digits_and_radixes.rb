def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p 255.to_s(16), (-255).to_s(2), (36**20).to_s(36), 0.digits, (10**40 + 12).digits.first(3), (2**130).digits(2**65), 0x263a.chr("UTF-8"), 200.chr
try { 300.chr }
