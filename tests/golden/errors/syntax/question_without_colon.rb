x = 5
puts x > 3 ? "a"
puts 1
