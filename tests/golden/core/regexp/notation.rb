p Regexp.new("a/b\n"), /a/mix.to_s, /#{/b/i}c/, Regexp.new(/b/i.to_s).to_s, Regexp.union("a.", /b/), Regexp.escape("a b\n*")
p((Regexp.new("(") rescue $!), (Regexp.new("[") rescue $!), /é/.encoding, /a/.encoding)
