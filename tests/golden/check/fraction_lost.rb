# args: --check
# rbsub's own: Ruby has no --check
right = 3
asked = 4
p((right / asked).round(2))
