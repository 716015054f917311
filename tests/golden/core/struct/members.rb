def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

Point = Struct.new(:x, :y) { def sum = x + y }
point = Point.new(1, 2)
point.x += 10
point[:y] = 5
p point, point.sum, point.to_h, point.dup == point, Point.new(y: 1), point.instance_variables, { point => 1 }[Point.new(11, 5)], Point.members
case point
in { x:, y: 5 } then p x
end
try { Point.new(1, 2, 3) }
try { point[:z] }
try { point.freeze.x = 1 }
