# A million sums and a million products of amounts of money.
require "bigdecimal"
require_relative "support/timing"

prices = Array.new(1000) { BigDecimal("#{it}.#{it * 37 % 100}") }
rate = BigDecimal("1.0825")

timed do
  total = BigDecimal("0")
  1000.times { prices.each { total += it * rate } }
  total
end
