require "bigdecimal"

numbers = %w[2.5 3.5 -2.5 2.51].map { BigDecimal(it) }
%i[up down half_up half_down half_even ceiling floor].each { |mode| p [mode, numbers.map { it.round(0, mode).to_i }] }
BigDecimal.save_rounding_mode do
  BigDecimal.mode(BigDecimal::ROUND_MODE, :banker)
  p BigDecimal("0.125").round(2)
end
p BigDecimal("0.125").round(2)
