5.times
  puts "hi"
end
