total = ((1 + 2) * 3
puts total
