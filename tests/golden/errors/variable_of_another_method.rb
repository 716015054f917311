def ask
  answer = 4
end
ask
puts answer
