arr = [[1, 2], [3, 4]]
puts arr[1, 0] + 1
