# args: --check
# rbsub's own: Ruby has no --check
# Should warn: all keys share this one array; use `Hash.new { |h, k| h[k] = [] }`.
h = Hash.new([])
h[:a] << 1
p h, h[:b]
