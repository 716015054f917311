thread = Thread.new do
  sleep
ensure
  puts "cleaned up"
end
Thread.pass until thread.stop?
puts "main ends"
