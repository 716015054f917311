puts 'Hello"
puts "ok"
