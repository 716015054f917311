fractions = [0r, 1r / 6, -1r / 6, 5r / 6, 3r / 10, Rational(2**70, 9), -4r]
fractions.each do |left|
  p fractions.map { left + it }
  p fractions.map { left * it }
end
