# args: --check
# rbsub's own: Ruby has no --check
# Should warn, as Ruby does by default: the key :a appears twice.
h = {a: 1, b: 2, a: 3}
p h
