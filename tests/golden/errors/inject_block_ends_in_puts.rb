[1, 2, 3].inject(0) do |sum, n|
  puts sum + n
end
