a = [1, 2, 3
b = a.map { |x| x * 2 }
puts b
