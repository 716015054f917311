# args: --check
# rbsub's own: Ruby has no --check
# Should warn (input 25): text never equals a number; use `.to_i`.
guess = gets.chomp
puts(guess == 25 ? "right" : "wrong")
