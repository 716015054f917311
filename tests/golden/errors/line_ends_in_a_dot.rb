words = ["a", "b"]
words.each do |w|
  puts w.upcase
end.
puts "done"
