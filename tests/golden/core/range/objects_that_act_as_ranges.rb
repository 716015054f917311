Span = Struct.new(:begin, :end) { def exclude_end? = false }
p "abcdef"[Span.new(1, 3)]
p [1, 2, 3, 4][Span.new(-2, -1)]
p (..10).last(3)
p ("08".."11").to_a
