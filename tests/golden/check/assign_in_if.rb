# args: --check
# rbsub's own: Ruby has no --check
# Should warn, as Ruby does by default: `=` in a condition; did you mean `==`?
x = 3
if x = 5
  puts "five"
end
p x
