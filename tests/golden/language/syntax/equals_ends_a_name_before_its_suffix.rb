word = "x"
p word!=~/x/, :a!= 1
p({:a! => 1, :b? => 2, :c==> 3})

["{:a!=> 1}", "{:a?=> 1}", "[].empty?==true", "/(?<a>a)(?(a)b|c)/", "/(a)(?(-1)b|c)/"].each do |code|
  eval(code)
  puts "accepted #{code}"
rescue SyntaxError
  puts "refused #{code}"
end
