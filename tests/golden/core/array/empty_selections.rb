def try
  p yield
rescue StandardError => error
  p error
end

try { [1].fill(0, 3, 0) }
try { [1].fill(3...3) { 0 } }
try { [3, 1, 3].intersection }
try { [].zip(1) }
