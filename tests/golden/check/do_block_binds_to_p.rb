# args: --check
# rbsub's own: Ruby has no --check
# Should warn: the `do` block goes to `p`, not `map`; use braces.
p [1, 2].map do |n|
  n * 2
end
