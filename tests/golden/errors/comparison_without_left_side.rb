x = 1
puts "small" if x > 0 && < 5
