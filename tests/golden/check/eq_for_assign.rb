# args: --check
# rbsub's own: Ruby has no --check
# Should warn, as ruby -w does: the result of `==` is unused; did you mean `=`?
total = 0
total == 5
puts total
