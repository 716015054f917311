x = 1
while x < 3 do
  x += 1
  puts x.
end
