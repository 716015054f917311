def area(w, h):
    if w > 0:
        return w * h
    else:
        return 0

print(area(1, 2))
