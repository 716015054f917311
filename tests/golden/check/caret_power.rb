# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `^` is exclusive or; a power is `**`.
p 2 ^ 3
