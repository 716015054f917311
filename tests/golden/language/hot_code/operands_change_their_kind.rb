def step(total, item)
  total = total + item
  total = total - item if total == item
  total
end

p Array.new(600) { step(1, 2) }.uniq
p Array.new(600) { step(1.5, 2.0) }.uniq
p step(2**62 - 1, 1)
p step(1e308, 1e308)
p step(0.0, 1e-300)
p step([1], [2])
p step(1, 2)

limit = 600
count = 0
while count < limit
  count += 1
  limit = 700.5 if count == 500
  limit = Rational(800) if count == 600
end
p count
