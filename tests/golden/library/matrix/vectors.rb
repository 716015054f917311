require "matrix"

vector = Vector[3, 4, 0]
p [vector + vector, vector * 2, vector.norm, vector.normalize]
p vector.dot(Vector[1, 1, 1])
p vector.cross(Vector[0, 0, 1])
p vector.angle_with(Vector[0, 0, 1])
p Vector.independent?(vector, vector * 2)
