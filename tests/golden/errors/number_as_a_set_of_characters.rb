puts "hello".delete(0)
