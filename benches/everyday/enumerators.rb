# External and lazy enumerators.
def naturals = Enumerator.new { |out| (1..).each { |n| out << n } }

def merge(left, right)
  Enumerator.new do |out|
    loop { out << (left.peek <= right.peek ? left.next : right.next) }
  end
end

threes = naturals.lazy.map { |n| n * 3 }
fives = Enumerator.produce(5) { |n| n + 5 }
p merge(threes, fives).first(250_000).last

p (1..Float::INFINITY).lazy.map { |n| n * n }.select(&:odd?).reject { |n| (n % 3).zero? }.first(300_000).last

letters = %w[a b c d].cycle
p (1..300_000).each_with_index.map { |n, index| letters.next.size + n - index }.sum
