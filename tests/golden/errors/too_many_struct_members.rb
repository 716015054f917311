Point = Struct.new(:x, :y)
Point.new(1, 2, 3)
