words = %w[fig plum]
short = words.reject! { |word| word.size > 9 }
puts short.size
