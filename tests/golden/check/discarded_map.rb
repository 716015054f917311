# args: --check
# rbsub's own: Ruby has no --check
# Should warn: the result of `map` is thrown away; assign it or use `map!`.
a = [1, 2]
a.map { |n| n * 2 }
p a
