puts "Welcome!
Choose an option:
puts "1. Play"
