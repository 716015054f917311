a = 1
b = 2
puts "Total: " + a + b
