def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p [1, 2, 3].inject(:-), [1, 2].inject(10, :*), [].inject { 1 }, [[1], [2]].sum([]), ([0.1] * 10).sum, [1, 1r / 2, 0.25].sum, { a: 1 }.sum { |_, n| n }
try { [1, 2, 3].inject { |total, n| total + n if n > 2 } }
try { %w[a].sum }
