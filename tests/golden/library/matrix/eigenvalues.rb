require "matrix"

p Matrix[[2, 1, 0], [1, 3, 1], [0, 1, 5]].eigen.eigenvalues.map { it.round(9) }
p Matrix[[1, 1], [-1, 1]].eigen.eigenvalues
