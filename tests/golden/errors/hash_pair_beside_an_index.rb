h = Hash.new
h["a"] = 1
h.each_with_index { |k, v, i| puts k + v }
