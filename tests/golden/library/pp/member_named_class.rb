Seat = Struct.new(:class, :row)
pp Seat.new(2, 14)
