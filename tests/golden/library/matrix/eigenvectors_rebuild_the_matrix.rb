# rbsub's own: Ruby's complex eigenvectors do not rebuild the first two.
require "matrix"

[Matrix[[1, 2, 0], [-3, 1, 4], [2, 0, 5]], Matrix[[0, 1, 0], [0, 0, 1], [1, 0, 0]], Matrix[[4, 1], [1, 4]]].each do |matrix|
  vectors, values, inverse = matrix.eigen
  p (vectors * values * inverse - matrix).all? { it.abs < 1e-9 }
end
