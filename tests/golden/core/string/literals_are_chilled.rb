literal = "text"
copy = +literal
copy << "!"
p literal
p copy
p literal.frozen?
literal << "?"
p (+literal).equal?(literal)
name = :name.to_s
p (+name).equal?(name)
p (-"same").equal?("same".freeze)
