list = [1 2 3]
p list
