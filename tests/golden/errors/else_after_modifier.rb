x = 10
puts "big" if x > 5 else puts "small"
