count = gets.chomp
p (1..count).to_a
