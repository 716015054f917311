if 1 > 2
  puts "a"
else if 2 > 1
  puts "b"
end
