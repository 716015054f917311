letters = "abc".chars
i = 0
while i <= letters.length
  puts letters[i].upcase
  i += 1
end
