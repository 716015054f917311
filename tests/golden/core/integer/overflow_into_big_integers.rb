max = 2**62 - 1
p max + 1, -max - 2, max * max, (max + 1) - 1, -(-max - 1), (-max - 1) / -1, (-max - 1).abs, max.succ.pred
p (2**64).hash == (2**64).hash, { 2**64 => :found }[2**64], (1..25).inject(:*)
