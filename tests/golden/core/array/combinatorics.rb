p [1, 2, 3].combination(2).to_a, [1, 2, 3].permutation.to_a, [1, 2].repeated_combination(2).to_a, [1, 2].product([3], [4, 5]), [].combination(0).to_a, [1].product([])
p (1..50).to_a.combination(25).size, (1..20).to_a.permutation.size
