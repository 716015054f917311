%w[a b].each_with_index { |word| puts "#{index}: #{word}" }
