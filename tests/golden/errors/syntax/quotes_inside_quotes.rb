puts "He said "hi" to me"
