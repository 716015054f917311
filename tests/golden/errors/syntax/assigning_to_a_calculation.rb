def is_even(n)
  return n % 2 = 0
end
puts is_even(2)
