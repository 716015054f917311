map = ObjectSpace::WeakMap.new
keys = Array.new(5) { Object.new }
keys.each { map[it] = 1 }
p map.size
map.delete(keys.first)
p map.size
