def abandon = Fiber.new { Fiber.yield 1 }.resume

p 100_000.times.sum { abandon }
