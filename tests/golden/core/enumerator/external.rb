def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

e = Enumerator.new { |out| out << 1; out.yield(2, 3); :done }
p e.peek, e.next, e.next, loop { e.next }, e.rewind.next
list = [1]
walker = list.each
walker.next
list << 2
p walker.next
try { walker.next }
