# Float arithmetic on nested arrays: a matrix product and heat diffusion.
SIZE = 120
left = Array.new(SIZE) { |i| Array.new(SIZE) { |j| (i - j) / 7.0 } }
right = Array.new(SIZE) { |i| Array.new(SIZE) { |j| Math.sin(i + j) } }

product = nil
3.times do
  product = Array.new(SIZE) do |i|
    Array.new(SIZE) do |j|
      sum = 0.0
      SIZE.times { |k| sum += left[i][k] * right[k][j] }
      sum
    end
  end
end

grid = product
150.times do
  following = grid.map(&:dup)
  (1...SIZE - 1).each do |i|
    (1...SIZE - 1).each do |j|
      following[i][j] = 0.25 * (grid[i - 1][j] + grid[i + 1][j] + grid[i][j - 1] + grid[i][j + 1])
    end
  end
  grid = following
end
p Math.sqrt(grid.sum { |row| row.sum { |value| value**2 } }).round(4)
