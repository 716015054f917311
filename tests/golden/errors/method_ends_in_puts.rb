def greeting(name)
  puts "Hello, #{name}"
end
p greeting("Ada").upcase
