[-> { "x" * 2**50 }, -> { Array.new(2**50) }, -> { [1] * 2**50 }, -> { 2**(2**50) }, -> { 1 << 2**50 }, -> { format("%#{2**40}d", 1) },
 -> { [][2**50] = 1 }, -> { "a".ljust(2**50) }].each do |attempt|
  attempt.call
rescue NoMemoryError, ArgumentError, RangeError, IndexError
  puts "refused"
end
