people = [{ name: "Ada" }]
puts people[:name]
