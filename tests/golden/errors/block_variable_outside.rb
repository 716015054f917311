[1].each do |n|
  last = n
end
puts last
