sizes = [1, 2,
puts(sizes)
