# `[a, b].min` makes no array while it can tell the order itself.
def ends(a, b, c) = [[a, b].min, [a, b].max, [a, b, c].min, [a, b, c].max]

def attempt(*values)
  300.times { ends(1, 2, 3) }
  ends(*values)
rescue ArgumentError => error
  error.class
end

p attempt(3, 1, 2), attempt(1, 1.0, 1), attempt(1.0, 1, 1.0), attempt(2**70, 1, -(2**70)), attempt("b", "a", "c")
p attempt(1, "a", 2), attempt(nil, 1, 2), attempt(1r, 0.5, 2)

log = []
p [log.push(1).size, log.push(2).size].max, log

class Array
  def max = :greatest
end
p attempt(3, 1, 2)
