a = [1, 2, 3]
b = a.map do |x|
  puts x * 2
end
puts b.sum
