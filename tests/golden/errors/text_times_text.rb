a = "3"; b = "4"
puts a * b
