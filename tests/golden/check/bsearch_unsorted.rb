# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `bsearch` needs a sorted array.
p [9, 1, 7, 3].bsearch { |n| n >= 9 }
