# Recursion that passes through native code on each turn.
# rbsub's own: one of these does not overflow on Ruby.
class Endless
  def to_s = "#{self}"
  def hash = { self => 1 }.size
  def <=>(other) = [self, other].sort
  def coerce(number) = [number, self]
  def each(&block) = to_enum.map(&block)
  def method_missing(name) = send(name)
end

endless = Endless.new
[-> { endless.to_s }, -> { endless.hash }, -> { endless <=> endless.dup }, -> { 1 + endless }, -> { endless.each { } },
 -> { endless.anything }].each do |attempt|
  Fiber.new { attempt.call }.resume
rescue SystemStackError => e
  puts e.message
end
