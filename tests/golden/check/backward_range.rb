# args: --check
# rbsub's own: Ruby has no --check
(3..1).each { |n| puts n }
