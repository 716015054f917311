# args: --check
# rbsub's own: Ruby has no --check
# Should warn (input 25): `gets` keeps the newline, so this is never equal; use `gets.chomp`.
answer = gets
puts(answer == "25" ? "right" : "wrong")
