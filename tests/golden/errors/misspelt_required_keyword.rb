def greet(name:) = "Hello, #{name}"
puts greet(nmae: "Ann")
