# args: --check
# rbsub's own: Ruby has no --check
doubled = [1, 2].each { |n| n * 2 }
p doubled
