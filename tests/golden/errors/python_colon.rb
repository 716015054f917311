def add(a, b):
    return a + b
p add(1, 2)
