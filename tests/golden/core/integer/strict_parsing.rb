def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p Integer("0x1f"), Integer("-0b11"), Integer(" 1_000 "), Integer("017"), Integer("z", 36), Integer("08", exception: false), Float("1_0.5e1"), Float("0x1p4")
["", "1__0", "1.5", nil].each { |text| try { Integer(text) } }
["1e", "_1", "nan", "1 2"].each { |text| try { Float(text) } }
