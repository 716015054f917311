# sort, sort_by and bsearch over numbers, words and records.
random = Random.new(2)
numbers = Array.new(200_000) { random.rand(1_000_000) }
words = Array.new(40_000) { Array.new(6) { (97 + random.rand(26)).chr }.join }

checks = Array.new(3) do
  sorted = numbers.sort
  descending = numbers.first(50_000).sort { |a, b| b <=> a }
  by_ending = words.sort_by { |word| [word[-1], word] }
  found = numbers.first(60_000).count { |target| sorted.bsearch { |n| n >= target + 1 } == target + 1 }
  [sorted[1000], descending[1000], by_ending[1000], words.sort.last, numbers.min(3), found]
end
p checks.uniq
