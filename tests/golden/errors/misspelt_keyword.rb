def box(width:, height: 1) = width * height
p box(width: 2, heigth: 3)
