original = (1..200).to_a
copy = original.dup
p [copy.shift, copy.pop, copy.size, original.size]
copy[0] = :changed
p [copy.first, original[1]]
original << 201
p [copy.last, original.last]
tail = original[10..]
original = nil
tail.unshift(:front)
p [tail.first(2), tail.last, tail.size]
p tail.replace(tail.dup).size
