def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p 2.675.round(2), 0.5.round, -2.5.round(half: :even), 2.35.round(1, half: :down), 291.39999999999998.floor(6), 0.1.ceil(16), -0.001.ceil(1)
p 12345.678.round(-2), 25.round(-1, half: :even), -25.floor(-1), 1e25.round, 3.7.truncate, Rational(25, 100).round(1), 5.015.round(2), 1.1.ceil(1), 4.35.floor(2)
try { Float::NAN.round }

random = Random.new(1)
numbers = Array.new(3000) { [(random.rand(20_000) - 10_000) / 10.0**random.rand(1..8), random.rand(1..18)] }
%i[floor ceil truncate round].each { |name| p numbers.map { |number, places| number.send(name, places) }.pack("G*").sum(32) }
%i[down even].each { |half| p numbers.map { |number, places| number.round(places, half:) }.pack("G*").sum(32) }
p 1.1.ceil(2), -8.04.truncate(3), 87.0.round(14), -1e-17.ceil(15), 20.85.round(1, half: :even)
