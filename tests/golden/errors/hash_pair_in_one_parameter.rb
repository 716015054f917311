people = {ann: 3}
people.each { |p| puts p.upcase }
