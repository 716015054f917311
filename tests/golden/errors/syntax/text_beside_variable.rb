name = "x"
puts "Hello " name
