rate = 2
def scale(n) = n * rate
scale(4)
