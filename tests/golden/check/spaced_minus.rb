# args: --check
# rbsub's own: Ruby has no --check
p [1, 2, 3].size -1
