# args: --check
# rbsub's own: Ruby has no --check
# Should warn: deleting inside `each` skips elements; use `reject!`.
a = [2, 4, 6, 7]
a.each { |n| a.delete(n) if n.even? }
p a
