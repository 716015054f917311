age = 30
puts "I am " + age + " years old"
