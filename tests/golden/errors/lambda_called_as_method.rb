square = ->(x) { x * x }
puts square(3)
