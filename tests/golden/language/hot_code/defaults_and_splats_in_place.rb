def take(first, second = first * 2, *rest, key: rest.size, **others) = [first, second, rest, key, others]

p Array.new(3) { take(1) }.uniq
p Array.new(3) { take(1, 5) }.uniq
p Array.new(3) { take(1, 5, "a", "b", "c") }.uniq
p Array.new(3) { take(1, { key: 9 }) }.uniq
p Array.new(3) { send(:take, 1, 2, 3, 4, 5, 6, 7) }.uniq
p Array.new(3) { take rescue $!.message }.uniq
