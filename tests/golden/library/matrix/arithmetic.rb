require "matrix"

matrix = Matrix[[1, 2], [3, 4]]
p matrix * matrix - 2 * matrix
p matrix * Vector[1, 1]
p matrix**-2
p [matrix.determinant, matrix.trace, matrix.rank, matrix.transpose]
p Matrix.build(6) { |row, column| (row + 1)**column }.determinant
p Matrix[[1, 2, 3], [2, 4, 6], [0, 0, 1]].rank
p matrix.lup.solve([5, 6])
p((Matrix[[1, 2], [2, 4]].inverse rescue $!))
p((matrix + Matrix[[1]] rescue $!))
