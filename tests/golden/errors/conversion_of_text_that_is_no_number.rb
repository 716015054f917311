puts "abc".to_integer
