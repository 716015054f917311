numbers = [0, 5, 15, 25, -25, 149, -151, 2**62 - 1, -2**62]
%i[up even down].each { |half| p numbers.map { it.round(-1, half:) } }
p numbers.map { it.floor(-2) }
p numbers.map { it.ceil(-2) }
p numbers.map { it.truncate(-18) }
p numbers.map { it.round(-18) }
