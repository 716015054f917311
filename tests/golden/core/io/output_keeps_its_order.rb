puts "one"
system("echo two")
print "three\n"
Process.wait(fork { puts "four" })
copy = $stdout.dup
copy.sync = true
puts "five"
$stdout.flush
copy.puts "six"
