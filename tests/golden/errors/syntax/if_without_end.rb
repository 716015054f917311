def greet(name)
  if name.empty?
    puts "who?"
  else
    puts "hi #{name}"
end

greet("a")
