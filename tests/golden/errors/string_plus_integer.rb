age = 30
puts "Age: " + age
