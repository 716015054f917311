require "matrix"

matrix = Matrix.build(3) { |row, column| row * 3 + column }
p [matrix[1, 2], matrix[5, 0], matrix.row(-1), matrix.column(0)]
p matrix.each(:strict_upper).to_a
p matrix.minor(0..1, 1..2)
p matrix.index(5)
p matrix.rotate_entries
copy = matrix.dup
copy[0, 0..1] = Vector[9, 8]
p [copy.row(0), matrix.row(0)]
p Matrix.empty(2, 0).hstack(Matrix.identity(2))
