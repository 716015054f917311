def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p Rational(1, 3) + Rational(1, 6), 1 - 1r / 3, 2r / 3 * 0.5, Rational("-1.25"), Rational(3, 4)**-2, "2/6 cup".to_r, 0.333.rationalize(0.01), 0.1.rationalize, 7r % 2
try { Rational(1, 0) }
