def try
  p yield
rescue StandardError => error
  p error
end

try { (1..3).sum(0.5) }
try { (1..3).sum(1r) }
try { (1..3).sum(1...1) }
try { (1..3).sum(1r) { it } }
try { (1...1).last(-1) }
