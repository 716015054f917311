def try
  p yield
rescue StandardError => error
  p error
end

try { "a" =~ "a" }
try { "a".partition(1) }
try { "a".upcase(1, 2) }
try { "a".upcase(:turkic, :ascii) }
try { "a".scrub("?") { "!" } }
try { "\xFF".unicode_normalize(:none) }
try { ["".delete(1), (+"").chomp!(1), "".lines(1)] }
try { [nil].each.to_h }
try { 1.clamp(nil) }
try { {}.default_proc = 1 }
