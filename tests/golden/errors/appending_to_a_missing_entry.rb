groups = {}
groups[:odd] << 1
p groups
