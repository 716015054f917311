name = "A"
puts "Hello, " + name + "!
puts "bye"
