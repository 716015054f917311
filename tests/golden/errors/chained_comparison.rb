x = 5
puts "ok" if 1 < x < 10
