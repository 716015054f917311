# Identities that tie the operators together, on values around the edges of a machine word.
random = Random.new(1)
pick = -> { (2**[0, 31, 32, 61, 62, 63, 64, 127].sample(random:) + random.rand(-3..3)) * [1, -1].sample(random:) }
failures = Array.new(3_000) { [pick.call, pick.call, random.rand(70)] }.reject do |a, b, shift|
  a + b - b == a && (a + b).eql?(Integer((b + a).to_s)) && a * b == b.send(:*, a) && -(-a) == a && (a - b <=> 0) == (a <=> b) &&
    (b.zero? || (a / b * b + a % b == a && a * b / b == a && a.divmod(b) == [a / b, a % b])) &&
    a << shift == a * 2**shift && a >> shift == a / 2**shift && (a & b) + (a | b) == a + b && a ^ b ^ b == a && ~a == -a - 1 &&
    { a + b => true }[b + a]
end
p failures
