require "prime"
p Prime.first(6), Prime.each(30).to_a, Prime.take_while { |n| n < 20_000 }.size, 360.prime_division, -12.prime_division
p [0, 1, 2, 91, 1_000_003, 3_215_031_751, 2**61 - 1].map(&:prime?), Integer.from_prime_division([[2, 3], [5, 1]])
