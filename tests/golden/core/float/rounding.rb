def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p 2.675.round(2), 0.5.round, -2.5.round(half: :even), 2.35.round(1, half: :down), 291.39999999999998.floor(6), 0.1.ceil(16), -0.001.ceil(1)
p 12345.678.round(-2), 25.round(-1, half: :even), -25.floor(-1), 1e25.round, 3.7.truncate, Rational(25, 100).round(1), 5.015.round(2), 1.1.ceil(1), 4.35.floor(2)
try { Float::NAN.round }
