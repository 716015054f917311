# rbsub's own: Ruby crashes.
[-> { "x" * 2**50 }, -> { Array.new(2**50) }, -> { [1] * 2**50 }, -> { 2**(2**50) }, -> { 1 << 2**50 }, -> { format("%#{2**40}d", 1) },
 -> { [][2**50] = 1 }, -> { "a".ljust(2**50) }, -> { 9**9**9 }, -> { "1e1000000000".to_r }].each do |attempt|
  attempt.call
rescue NoMemoryError, ArgumentError, RangeError, IndexError
  puts "refused"
end
