def trailing(a, b = nil, c = nil) = [a, b, c]
def mixed(a = nil, b = 2, c = nil) = [a, b, c]
def before_required(a = nil, b) = [a, b]
def with_keyword(a = nil, k: 1) = [a, k]
def local_after(a = nil) = (b ||= a; [a, b])

results = Array.new(300) do
  [trailing(1), trailing(1, 2), trailing(1, 2, 3), trailing(1, k: 2), mixed, mixed(1), mixed(1, nil), before_required(1),
   with_keyword, with_keyword(k: 2), local_after, local_after(4), (trailing rescue $!.message), (trailing(1, 2, 3, 4) rescue $!.message)]
end
results.uniq.flatten(1).each { p it }

spreading = proc { |a, b = nil| [a, b] }
lone = proc { |a = nil| a }
strict = ->(a, b = nil) { [a, b] }
p Array.new(300) { [spreading.call([1, 2]), spreading.call, lone.call([1, 2]), lone.call, strict.call([1, 2])] }.uniq
