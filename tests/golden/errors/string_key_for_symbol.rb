person = { name: "Ada" }
puts person["name"].upcase
