[:x, 1, "ascii"].each do |option|
  "a".upcase(option)
rescue => error
  p error.class
end
