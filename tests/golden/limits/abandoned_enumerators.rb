# Each of these leaves a suspended fiber whose own stack leads back to it.
def ones = Enumerator.new { |out| loop { out << 1 } }

class Walker
  def initialize = (@steps = enum_for(:walk)).next
  def walk = descend(self) { yield it }
  def descend(node) = yield(node.class)
end

{
  closure: -> { steps = Enumerator.new { |out| same = -> { it }; loop { out << same.(1) } }; steps.next },
  nested: -> { inner = ones; outer = Enumerator.new { |out| inner.each { out << it } }; outer.next },
  numbered: -> { steps = Enumerator.new { |out| loop { out << 1 } }.with_index; steps.next },
  chunked: -> { steps = (1..9).chunk_while { |_, _| false }; steps.next },
  itself: -> { steps = Enumerator.new { |out| loop { out << steps } }; steps.next },
  receiver: -> { Walker.new },
  fiber: -> { fiber = Fiber.new { own = [fiber]; Fiber.yield(own.size) }; fiber.resume }
}.each do |name, abandon|
  kept = (1..).each_entry.with_index
  in_order = 1_500.times.all? do |turn|
    abandon.call
    GC.start if turn % 100 == 0
    kept.next == [turn + 1, turn]
  end
  puts "#{name}: #{ObjectSpace.each_object(Fiber).count(&:alive?) < 500 ? "freed" : "leaked"}, #{in_order}"
end
