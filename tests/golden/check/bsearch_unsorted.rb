# args: --check
# rbsub's own: Ruby has no --check
# Should warn under -w: `bsearch` needs a sorted array.
p [9, 1, 7, 3].bsearch { |n| n >= 9 }
