def foo
  puts "a"
ned
foo
