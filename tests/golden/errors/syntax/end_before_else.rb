if x > 1
  puts "a"
end
else
  puts "b"
end
