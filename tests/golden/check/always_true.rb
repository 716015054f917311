# args: --check
# rbsub's own: Ruby has no --check
[1, 2].each { |n| puts "odd" if n % 2 }
