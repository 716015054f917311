p %w[a z Az zz a9 Zz 1.9 1.9.9 a-9 -9 *** <<koala>> 1999zzz].map(&:succ), "".succ, "\xFF".b.succ
p "a".upto("e", true).to_a, "9".upto("11").to_a, "07".upto("11").to_a, "y".upto("ab").to_a, ("aa".."ad").to_a
