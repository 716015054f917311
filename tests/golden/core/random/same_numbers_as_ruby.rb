def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

r = Random.new(42)
p r.rand, r.rand(100), r.rand(1..6), r.rand(1.0..2.0), r.rand(2**70), r.bytes(5).bytes, Random.new(2**40).rand(1000)
p (1..10).to_a.shuffle(random: r), (1..40).to_a.sample(4, random: r), (1..40).to_a.sample(12, random: r), Array.new(700) { r.rand(10) }.sum
p Marshal.load(Marshal.dump(r)).rand(1000) == r.rand(1000)
try { r.rand(0) }
