random = Random.new(4)
text = -> { Array.new(random.rand(6)) { [*"\0".."\x7f", "é", "\u2028", "😀", "#", "{", "$", "@"].sample(random:) }.join }
value = lambda do |depth|
  case random.rand(depth.zero? ? 6 : 8)
  when 0 then random.rand(-2**70..2**70) >> random.rand(70)
  when 1 then Math.ldexp(random.rand - 0.5, random.rand(-1000..1000))
  when 2 then text.call
  when 3 then text.call.to_sym
  when 4 then [nil, true, false].sample(random:)
  when 5 then random.rand(9)...random.rand(9)
  when 6 then Array.new(random.rand(4)) { value.call(depth - 1) }
  else Array.new(random.rand(4)) { [value.call(0), value.call(depth - 1)] }.to_h
  end
end
p Array.new(1_500) { value.call(3) }.reject { eval(it.inspect).eql?(it) }
