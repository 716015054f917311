def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p Complex(1, 2) * Complex(3, -4), Complex(1, 2) / Complex(3, 4), Complex(1, 2)**-2, 2 - 1i, Complex("1.5-2/3i"), Complex.polar(2, Math::PI), Complex(3, 4).abs, (-4)**0.5
try { 1i < 2 }
