# Each block can see the variable that holds its own fiber.
def abandon_fiber
  fiber = Fiber.new { Fiber.yield 1 }
  fiber.resume
end

def abandon_enumerator
  ones = Enumerator.new { |out| loop { out << 1 } }
  ones.lazy.map { |n| n }.next + ones.next
end

kept = Enumerator.new { |out| 1.step { |n| out << n } }
p 12_000.times.sum { abandon_fiber + abandon_enumerator + kept.next }
