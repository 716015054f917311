fiber = Fiber.new do |first|
  second = Fiber.yield(first + 1)
  Fiber.yield(second, second)
  :done
ensure
  puts "ensured"
end
p fiber.resume(1), fiber.resume(:again), fiber.resume, fiber.alive?
begin
  fiber.resume
rescue FiberError => error
  p error.class
end
