n = 5
result = if n > 3 "big" else "small" end
