i = 0
i++
puts(i)
