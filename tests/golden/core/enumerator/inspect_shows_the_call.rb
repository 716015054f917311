def try
  p yield
rescue StandardError => error
  p error
end

try { [1].each_with_object({a: 1}) }
try { [1].to_enum(:each, "a" => 1) }
try { [1].each_slice(1.5).then { [it, it.size] } }
try { [1, 2].combination(1.5) }
try { [1].chain([2]).map }
try { (7r / 3).step(3, 2) }
try { (1r..3r) % 2 }
try { 1.step("a") }
try { (1..3).lazy.each_with_index }
