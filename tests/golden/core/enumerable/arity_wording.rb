def try
  p yield
rescue StandardError => error
  p error
end

try { (1..3).count(1, 2) }
try { [1].count(1, 2) }
try { {a: 1}.find_index(1, 2) }
try { (1..3).first(1, 2) }
try { (1..3).max(1, 2) }
try { (1..3).min(1, 2) { 0 } }
try { [1].slice_before(1) { true } }
try { [1].slice_after(1, 2) }
try { "a".sub("a") }
try { "a".gsub }
try { "a".bytesplice }
