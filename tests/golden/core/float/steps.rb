p 1.0.step(2.0, 0.25).to_a, (0.0...1.0).step(0.1).size, 1.step(by: 3).first(3), 10.step(1, -4).to_a, (1..10).step(3).last(2), 1.step(5, 2)
