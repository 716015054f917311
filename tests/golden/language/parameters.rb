def all(a, b = a + 1, *c, d, e:, f: e * 2, **g, &h) = [a, b, c, d, e, f, g, h&.call]
p all(1, 2, e: 3), all(1, 2, 3, 4, 5, f: 0, e: 1, z: 9) { :block }
def pair((a, (b, *c)), d) = [a, b, c, d]
p pair([1, [2, 3, 4]], 5), method(:all).parameters, method(:all).arity
def none(**nil) = :none
def forward(first, ...) = [first, all(...)]
def anonymous(*, **, &) = all(*, **, &)
p forward(0, 1, 2, e: 3), anonymous(1, 2, e: 3) { 4 }
[-> { all(1) }, -> { all(1, 2) }, -> { none(a: 1) }, -> { pair(1) }, -> { ->(k: 1) {}.call(j: 1, l: 2) }].each do |call|
  call.()
rescue ArgumentError => e
  puts e.message
end
ruby2_keywords def relay(*args) = all(*args)
p relay(1, 2, e: 5)
