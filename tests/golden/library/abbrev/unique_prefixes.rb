require "abbrev"

p Abbrev.abbrev(%w[car cone ca])
p %w[fast boat day].abbrev(/^.a/)
p %w[ruby rules].abbrev("rul")
