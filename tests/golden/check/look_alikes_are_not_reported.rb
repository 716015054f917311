# args: --check
# rbsub's own: Ruby has no --check
queue = [1]
queue.each { |n| queue << n + 1 if n < 3 }
ages = {ann: 3}
ages.each { |name, _age| ages.delete(name) }
queue.map { |n| puts n }
gets.chomp
lists = Hash.new([])
lists[:a] += [1]
p queue.inject({}) { |node, key| node[key] ||= {} }
p 10 / 5, queue[0] ^ 0xff, '#{unknown}'
p eval('"#{queue}"')
offset =-1
line = gets or abort
p offset, line.chomp == "yes", queue.sort.bsearch { |n| n >= 2 }
p 2 ^ 3 # check: ignore
