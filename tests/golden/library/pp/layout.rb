Point = Struct.new(:x, :y)
pp({ short: [1, 2] })
pp({ "name" => "n" * 50, list: (1..30).to_a, nested: { point: Point.new("x" * 40, "y" * 40), "odd key": nil } })
looped = [1]
pp looped << looped
pp "line\n" * 12
