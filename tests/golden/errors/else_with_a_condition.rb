size = 1
if size > 3
  puts "big"
else size < 2
  puts "small"
else
  puts "middling"
end
