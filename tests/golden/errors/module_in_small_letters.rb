puts math.sqrt(4)
