# Finds the cheapest routes across hilly ground, with A* on a binary heap.
class Heap
  def initialize = @items = []
  def empty? = @items.empty?

  def push(item)
    index = @items.size
    while index > 0 && item < @items[parent = (index - 1) / 2]
      @items[index] = @items[parent]
      index = parent
    end
    @items[index] = item
  end

  def pop
    top = @items.first
    last = @items.pop
    sink(last) unless empty?
    top
  end

  private

  def sink(item, index = 0)
    while (child = index * 2 + 1) < @items.size
      child += 1 if child + 1 < @items.size && @items[child + 1] < @items[child]
      break unless @items[child] < item

      @items[index] = @items[child]
      index = child
    end
    @items[index] = item
  end
end

Place = Data.define(:x, :y) do
  def distance(other) = Math.hypot(x - other.x, y - other.y)
  def neighbours = [Place.new(x + 1, y), Place.new(x - 1, y), Place.new(x, y + 1), Place.new(x, y - 1)]
end

class Step
  include Comparable
  attr_reader :place, :cost, :estimate

  def initialize(place, cost, goal)
    @place = place
    @cost = cost
    @estimate = cost + place.distance(goal)
  end

  def <=>(other) = estimate <=> other.estimate
end

class Ground
  SIZE = 120

  def initialize
    @heights = Array.new(SIZE) { |x| Array.new(SIZE) { |y| 9 * Math.sin(x * 0.21) * Math.cos(y * 0.13) + (x * y) % 3 } }
  end

  def cheapest(start, goal)
    costs = {start => 0.0}
    frontier = Heap.new.tap { it.push(Step.new(start, 0.0, goal)) }
    until (step = frontier.pop).place == goal
      step.place.neighbours.select { inside?(it) }.each do |place|
        cost = step.cost + 1 + (height(place) - height(step.place)).abs
        frontier.push(Step.new(place, costs[place] = cost, goal)) if cost < costs.fetch(place, Float::INFINITY)
      end
    end
    step.cost
  end

  private

  def inside?(place) = (0...SIZE).cover?(place.x) && (0...SIZE).cover?(place.y)
  def height(place) = @heights[place.x][place.y]
end

ground = Ground.new
10.times { p ground.cheapest(Place.new(it * 3, 0), Place.new(119 - it, 119)).round(3) }
