# 64-bit masking, as in hashes and random generators, and large integers.
MASK = (1 << 64) - 1

state = 88_172_645_463_325_252
digest = 0xcbf29ce484222325
600_000.times do
  state ^= (state << 13) & MASK
  state ^= state >> 7
  state ^= (state << 17) & MASK
  digest = ((digest ^ (state & 0xff)) * 0x100000001b3) & MASK
end

factorial = (1..12_000).inject(:*)
a, b = 0, 1
100_000.times { a, b = b, a + b }
p digest, factorial.to_s.size, a.to_s[0, 20], 7.pow(factorial % (1 << 2000) + a % (1 << 2000), (1 << 1279) - 1) % 1_000_003
