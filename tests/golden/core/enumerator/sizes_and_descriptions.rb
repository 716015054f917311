p [1, 2, 3].each_cons(2), [1, 2, 3].each_cons(2).size, 5.times.size, [1].cycle.size, ([1].each + [2, 3]).size, Enumerator.produce(1, &:succ).take(2)
p %w[a b].each.with_index(1).to_a, %w[a b].map.with_index { |letter, index| letter * index }, Enumerator.product([1, 2], [3]).to_a
