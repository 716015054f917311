# args: --trace
# rbsub's own: Ruby has no such flag.
def total(prices)
  prices.inject(0) do |sum, price|
    sum + price if price > 2
  end
end

total([3, 1])
