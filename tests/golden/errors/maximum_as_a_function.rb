puts max(1, 2)
