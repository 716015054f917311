a = [1,2,3]
for i in 0..a.length
  puts a[i] * 2
end
