scores = []
puts scores.sum / scores.size
