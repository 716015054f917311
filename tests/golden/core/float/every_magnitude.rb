# Floats of ordinary size are stored in one way, and the others in another. No operation may show it.
powers = (-1074..1023).map { 2.0**it }
floats = powers.flat_map { [it, it.next_float, it.prev_float, -it] } + [0.0, -0.0, Float::INFINITY, -Float::INFINITY]
p floats.all? { |float| [float * 1.0].pack("G") == [float].pack("G") && [float].pack("G").unpack1("G").eql?(float) }
p floats.select(&:finite?).all? { |float| float.to_s.to_f == float && float.to_r.to_f == float }
p powers.each_cons(2).all? { |low, high| low + low == high && high / 2 == low && low < high }
p powers.shuffle(random: Random.new(1)).sort == powers, powers.to_h { [it * 1.0, 1] }.keys.all? { powers.include?(it) }

value, steps = 1.0, 0
(value *= 1e-3; steps += 1) while value > 0.0
p steps, 1.0 / value, -value, (value / value).nan?, value / value == value / value
