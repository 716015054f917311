# Making, composing and calling lambdas.
def counter
  count = 0
  [-> { count += 1 }, -> { count }]
end

def adder(amount) = ->(n) { n + amount }
def twice(&block) = block.call(block.call(1))

steps = [adder(3), ->(n) { n * 2 }, ->(n) { n % 1_000 }]
pipeline = steps.inject(:>>)
memo = Hash.new { |table, n| table[n] = n < 2 ? n : table[n - 1] + table[n - 2] }
total = 0
600_000.times do |n|
  increment, read = counter
  increment.call
  increment.()
  total += read.call + steps.inject(n) { |value, step| step.call(value) } + pipeline.call(n)
  total += twice { |value| value + n } + memo[n % 30]
end
p total
