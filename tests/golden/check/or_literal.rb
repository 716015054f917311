# args: --check
# rbsub's own: Ruby has no --check
# Should warn, as Ruby does by default: "yes" is always true; write `a == "y" || a == "yes"`.
a = "no"
puts "agreed" if a == "y" || "yes"
puts "done"
