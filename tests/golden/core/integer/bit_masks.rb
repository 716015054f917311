def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

p (0x9e3779b97f4a7c15 * 0xbf58476d1ce4e5b9) & 0xFFFFFFFFFFFFFFFF, -1 & (2**70), -(2**70) >> 68, 1 << 64, -5 >> 100, ~(2**64)
p (-2)[0], (-2)[100], (-(2**70))[70], (-(2**70))[69], 0b110100[2..4], (-(2**64)).bit_length
try { 1 & 1.5 }
