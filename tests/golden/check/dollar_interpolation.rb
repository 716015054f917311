# args: --check
# rbsub's own: Ruby has no --check
puts [1].map { |n| "${n} left" }
