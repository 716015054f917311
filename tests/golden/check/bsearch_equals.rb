# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `bsearch` with `==` misses elements; use `>=` or `<=>`.
p [0, 4, 7, 10, 12].bsearch { |n| n == 4 }
