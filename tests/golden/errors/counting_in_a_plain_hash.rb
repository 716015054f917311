counts = {}
"a b a".split.each { |word| counts[word] += 1 }
p counts
