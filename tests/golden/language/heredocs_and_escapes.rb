p <<~ONE, <<-TWO
    deeper
  #{1 + 1} levels

  \tkept \
  joined
ONE
  indented
  TWO
p "\M-a".b, "\C-a", ?\n, "\u{61 62}", '\\\'', %W[a#{1} b\ c], %s(x y), "a" 'b', 1_0.5e1, 0d19, 1.5r, 2ri
