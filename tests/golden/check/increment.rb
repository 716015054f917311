# args: --check
# rbsub's own: Ruby has no --check
n = 1
++n
p n
