person = {name: "A"}
puts person.name
