p [1, 2, 3].permutation.to_a
p [1, 2, 3, 4].permutation(2).to_a
p (1..3000).to_a.permutation.first(3).map { it.last(3) }
