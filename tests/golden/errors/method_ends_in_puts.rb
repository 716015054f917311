def greeting(name)
  puts "Hello, #{name}"
end
greeting("Ada").upcase
