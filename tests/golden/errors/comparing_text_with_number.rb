guess = "5"
puts "high" if guess > 3
