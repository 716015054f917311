puts("total: #{(1 + 2}")
puts "x"
