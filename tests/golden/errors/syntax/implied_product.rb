x = 2
puts 2x + 1
