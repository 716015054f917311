# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `=+ 1` assigns 1; did you mean `+= 1`?
n = 5
n =+ 1
p n
