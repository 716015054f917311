# args: --check
# rbsub's own: Ruby has no --check
grid = Array.new(2, [0, 0])
grid[0][0] = 1
p grid
