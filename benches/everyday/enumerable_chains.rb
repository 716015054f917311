# A sales report from map, select, group_by and inject.
random = Random.new(1)
regions = %i[north south east west]
orders = Array.new(20_000) do |id|
  { id: id, region: regions[random.rand(4)], price: random.rand(1..500), quantity: random.rand(1..9) }
end

summary = nil
60.times do |round|
  large = orders.select { |order| order[:price] * order[:quantity] > 400 + round }
  totals = large.group_by { |order| order[:region] }.transform_values do |group|
    group.map { |order| order[:price] * order[:quantity] }.inject(:+)
  end
  even, odd = orders.map { |order| order[:id] }.partition(&:even?)
  steps = even.each_slice(10).map(&:sum).each_cons(2).count { |a, b| b > a }
  pairs = even.zip(odd).flat_map { |a, b| [b - a, a % 7] }.each_with_index.sum { |value, index| value * (index % 3) }
  summary = [totals.sort.map(&:last), steps, pairs, orders.max_by { |order| order[:price] }[:id]]
end
p summary
