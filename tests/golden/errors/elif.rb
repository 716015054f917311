if 2 > 1
  puts "a"
elif 1 > 2
  puts "b"
end
