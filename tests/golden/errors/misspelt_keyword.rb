def box(width:, height: 1) = width * height
box(width: 2, heigth: 3)
