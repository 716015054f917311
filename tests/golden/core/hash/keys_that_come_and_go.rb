table = (1..20).to_h { [it, it] }
5_000.times do |turn|
  table.delete(7)
  table[7] = turn
  table.delete("absent")
end
p table.size, table.keys.last, table[7]

table.each_key { table.delete(it + 1) if it.odd? }
copy = table.dup
copy[2] = :back
p table.keys, copy.keys.last, copy.shift, copy.key?(1), table.key?(2)

queue = {}
10_000.times do |turn|
  queue[turn % 13] = turn
  queue.shift if queue.size > 5
end
p queue
