for i in 10
  puts i
end
