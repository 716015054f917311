def try
  p yield
rescue StandardError => error
  p error
end

try { [1].find(1, 2) }
try { [1].find(1, 2).each { true } }
try { [1].rfind(1, 2) }
try { "a".each_line(1, 2) }
try { [1].permutation("a") }
try { [1].permutation("a").size }
try { [1].repeated_permutation([]).to_a }
try { [1].combination("a") }
