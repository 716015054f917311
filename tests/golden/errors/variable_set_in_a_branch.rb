if 1 > 2
  label = "big"
end
puts label.size
