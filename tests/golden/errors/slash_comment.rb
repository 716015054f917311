// adds up
puts 1 + 1
