x = 10
unless x > 5
  puts "small"
elsif x > 7
  puts "big"
end
