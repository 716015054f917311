def try
  p yield
rescue StandardError => error
  p error
end

try { 1 | 3r / 4 }
try { 2**64 ^ Complex(1, 2) }
try { 1 & 1.5 }
try { 1 | Class.new { def coerce(other) = [other, 6] }.new }
try { -1.chr("no such encoding") }
try { -13.digits(1) }
