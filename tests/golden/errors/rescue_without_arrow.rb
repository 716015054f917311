begin
  1 / 0
rescue ZeroDivisionError error
  puts error.message
end
