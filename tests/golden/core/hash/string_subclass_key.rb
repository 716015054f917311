Token = Class.new(String)
decorated = +"b"
def decorated.shout = upcase

p({"a" => 1}[Token.new("a")])
p({Token.new("a") => 1}["a"])
p({"b" => 2}[decorated])
p({["a"] => 3}[[Token.new("a")]])
p ["a", Token.new("a")].uniq
p Set["a"].include?(Token.new("a"))
