# args: --check
# rbsub's own: Ruby has no --check
name = "ann"
name.upcase
puts name
