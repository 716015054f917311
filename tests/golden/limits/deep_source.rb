# rbsub's own: Ruby has another limit on nesting.
[["(" * 20_000, "1", ")" * 20_000], ["[" * 20_000, "]" * 20_000]].each do |parts|
  eval(parts.join)
rescue SyntaxError => e
  puts e.message[/this code.*/]
end
p eval("[" * 2_000 + "]" * 2_000).flatten, eval("0" + " + 1" * 20_000)
