# args: --check
# rbsub's own: Ruby has no --check
# Should warn, as ruby -w does: `totl` is never read; did you mean `total`?
def f
  total = 0
  totl = total + 5
  total
end
p f
