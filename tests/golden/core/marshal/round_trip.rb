Point = Struct.new(:x, :y)
shared = +"caf\u00e9"
data = [nil, 300, -2**70, 1.5e100, :a, :a, shared, shared, 1..2, /x/i, Point.new(1, 2), Hash.new(0).merge(k: 1r), Time.utc(2024)]
bytes = Marshal.dump(data)
copy = Marshal.load(bytes)
p bytes, copy == data, copy[6].equal?(copy[7]), copy[11][:absent]
