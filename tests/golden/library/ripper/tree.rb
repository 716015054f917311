require "ripper"

DATA.each_line { p Ripper.sexp(it) }
__END__
expect { a.b(1, *c, d: 2, &e) }.to change { f[0] }.by 1
a do |b, (c, *d), e = 1, f:; g| b rescue c end
a, (b, c), *d = 1, *e
a.b ||= c ? -d ** 2 : (e..f)
if a then b elsif c then d else e end unless f && !g
begin; a; rescue A, B => e; retry; else; c; ensure; d; end
for a, b in c do next 1 while d end
case a when 1, *b then c else d end
case a; in [1, *b] then 1; in {c:, **d} if c; in A(1 | 2) => e; in [*, ^(1), *]; end
class A::B < C; def self.d(e, *f, **g, &h) = super; def i(...) j(...); yield 1 end end
["a#{b}" 'c', :"d", /e/i, `f`, %W[g#{1} h], {i => j, k:}, -> l { l }]
alias a b; undef c; defined?(d); not e
def (
