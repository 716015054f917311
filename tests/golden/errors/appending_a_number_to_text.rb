price = 9.99
puts "Price: " << price.round(1)
