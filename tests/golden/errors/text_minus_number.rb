price = "12.50"
puts price - 2
