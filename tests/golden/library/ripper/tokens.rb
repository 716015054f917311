require "ripper"

DATA.read.split("--\n").each { |source| p Ripper.lex(source).map { it.first(3) } }
p Ripper.lex("def a(b) = b.c").map { it.last.to_s }
p Ripper.tokenize("é = 'ü")
__END__
a = 1; a /2 # a comment
b /2/i
--
x(<<~A, <<B)
  a #{1}
   b
A
c
B
--
%w[a  b] + [:c, "d#@e", ?f, -1.5, {g: 1, "h": 2}, ->(i) { $1 }]
--
=begin
a
=end
class << self; end
