# args: --check
# rbsub's own: Ruby has no --check
# Should warn: `elseif` is read as a method call in the first branch; write `elsif`.
x = 2
if x == 1
  puts "one"
elseif x == 2
  puts "two"
end
