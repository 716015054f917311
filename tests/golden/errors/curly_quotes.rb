puts “hello”
