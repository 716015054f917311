numbers = (1..200).map { it * 37 % 201 }
words = numbers.map(&:to_s)
p numbers.min(3) { |a, b| b <=> a }
p numbers.max(3) { |a, b| b <=> a }
p words.min(1)
p words.max(4)
p words.each.max(300).size
p((words + [1]).min(2)) rescue p $!.class
