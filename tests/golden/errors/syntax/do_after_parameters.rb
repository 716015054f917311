words = %w[a b c]
words.each_with_index |w, i| do
  puts w
end
