h = (1..1000).to_h { [_1, _1] }
997.times { h.shift }
h[998] = h.delete(998)
p h, h.first, h.min_by { |_, value| -value }
