sizes = [1, 2]
sizes += 3
p sizes
