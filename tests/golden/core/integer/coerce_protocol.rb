def try
  yield
rescue StandardError => error
  puts "#{error.class}: #{error.message}"
end

Metres = Struct.new(:count) do
  def coerce(number) = [Metres.new(number), self]
  def +(other) = Metres.new(count + other.count)
  def <=>(other) = count <=> other.count
end
p 1 + Metres.new(2), 1.5 <=> Metres.new(2)
try { 1 + nil }
try { 1.5 * "2" }
try { 1 < "2" }
