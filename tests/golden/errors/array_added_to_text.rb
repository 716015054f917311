scores = { "ann" => 3, "bob" => 5 }
best = scores.max_by { |name, score| score }
puts "Best: " + best
