40_000.times { 5.times.next }
puts "done"
