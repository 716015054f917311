price = 5
puts price
