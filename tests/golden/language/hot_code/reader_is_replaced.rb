class Point
  attr_accessor :x

  def initialize(x) = @x = x
end

def read(point)
  value = point.x
  value
end

point = Point.new(1)
600.times { read(point) }
reordered = Point.allocate
reordered.instance_variable_set(:@y, 5)
p read(reordered)
reordered.x = 2
p read(reordered)
600.times { read(point) }
point.remove_instance_variable(:@x)
p read(point)
point.x = 3
600.times { read(point) }
Point.define_method(:x) { :redefined }
p read(point)
