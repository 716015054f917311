# args: --check
# rbsub's own: Ruby has no --check
name = "Ann"
name = name.strip!
p name
