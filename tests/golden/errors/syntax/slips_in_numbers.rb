x = 1
puts "a" if x = = 1
half = .5
p half
