total_price = 10
puts totl_price
