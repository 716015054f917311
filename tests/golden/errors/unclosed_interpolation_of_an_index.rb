person = { name: "Ann", age: 30 }
puts "#{person[:name]} is #{person[:age]"
