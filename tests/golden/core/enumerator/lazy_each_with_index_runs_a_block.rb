def try
  p yield
rescue StandardError => error
  p error
end

try { (1..2).lazy.each_with_index { |value, index| p [value, index] } }
try { (1..).lazy.each_with_index.map { |value, index| value * index }.first(3) }
