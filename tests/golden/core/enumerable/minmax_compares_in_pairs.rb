def try
  p yield
rescue StandardError => error
  p error
end

try { [].then { |calls| (1..5).each.minmax { |a, b| calls << [a, b]; a <=> b } + calls } }
try { [[1, :a], [1, :b], [0, :c], [0, :d], [1, :e]].minmax_by(&:first) }
try { [2, 3, 1.0, 1, 3.0].each.minmax }
try { [].each.minmax }
