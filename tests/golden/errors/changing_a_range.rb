numbers = (1..5)
numbers.push(6)
