small = [1, 1.0, "a", "a", [2]]
large = (1..40).to_a * 2
p small - [1], small & ["a", [2]], small | [3], small.uniq, large - (3..39).to_a, (large & large.reverse).size, large.intersect?([40])
