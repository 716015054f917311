names = %w[Ada Alan Grace]
puts names[3].upcase
