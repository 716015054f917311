largest = [1, 2].find { |n| n > 5 }
puts 10 + largest
