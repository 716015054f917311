# args: --check
# rbsub's own: Ruby has no --check
# Should warn: single quotes do not interpolate (ruby -w: `name` is unused).
name = "Ann"
puts 'Hi #{name}'
