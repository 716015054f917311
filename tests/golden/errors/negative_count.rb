p [1, 2, 3].first(-1)
