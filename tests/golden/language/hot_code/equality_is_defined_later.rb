class Token; end

def compare(left, right) = [left == right ? 1 : 0, left != right ? 1 : 0]

one = Token.new
other = Token.new
p Array.new(600) { compare(one, other) }.uniq
p compare(one, one)
Token.define_method(:==) { |_| true }
p compare(one, other)
