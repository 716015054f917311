# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `5 / 9` is 0; write `5.0 / 9`.
f = 100
puts (f - 32) * (5 / 9)
