i = 0
i++
p i
