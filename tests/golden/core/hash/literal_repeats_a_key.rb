$VERBOSE = nil
p eval('{ a: 1, "b" => 2, 3 => 4, a: 5 }')[:a]
p eval('{ "b" => 1, c: 2, "b" => 3 }').size
p({ a: 1, "a" => 2, 1 => 3, 1.0 => 4, nil => 5 })
