# The blocks that Enumerable's methods give to `each` are kept, re-entered, called from other fibers and threads, and
# left behind on stacks that are dropped or killed. Every call must reach the method's own block with its variables whole.
# rbsub's own: Ruby keeps the state of some of these blocks on a stack that is gone by then.
RANDOM = Random.new(2024)
Thread.report_on_exception = false
KEPT = []
FIBERS = []
COUNTS = Hash.new(0)

# Whatever a late call leads to is fine, so long as it is one of Ruby's errors.
def attempt
  yield
rescue LocalJumpError, FiberError, StopIteration
  COUNTS[:refused] += 1
end

def pause
  attempt { Fiber.yield }
end

def meddle(depth)
  return if depth > 2

  case RANDOM.rand(8)
  when 0 then attempt { KEPT.sample(random: RANDOM)&.call(depth + 1) }
  when 1 then attempt { FIBERS.sample(random: RANDOM)&.resume }
  when 2 then FIBERS.shift
  when 3 then KEPT.shift
  when 4 then pause
  end
end

class Unruly
  include Enumerable

  def each(&block)
    KEPT << block
    3.times do
      case RANDOM.rand(6)
      when 0 then FIBERS.push(Fiber.new { attempt { block.call(1) } }).last.resume
      when 1 then Thread.new { attempt { block.call(1) } }.join
      when 2 then pause
      else yield 0
      end
    end
    self
  end
end

WALKS = [
  ->(list, &check) { list.map(&check) },
  ->(list, &check) { list.select { check.call(it) } },
  ->(list, &check) { list.each_with_index { |depth, _| check.call(depth) } },
  ->(list, &check) { list.inject(0) { |_, depth| check.call(depth) } },
  ->(list, &check) { list.sum { check.call(it) } },
  ->(list, &check) { list.find { check.call(it) > 0 } },
  ->(list, &check) { list.sort_by { check.call(it) } },
  ->(list, &check) { list.minmax_by { check.call(it) } },
  ->(list, &check) { list.group_by { check.call(it) } },
  ->(list, &check) { list.each_slice(2) { check.call(it.max) } },
  ->(list, &check) { list.each_cons(2) { check.call(it.max) } },
  ->(list, &check) { list.chunk_while { |_, depth| check.call(depth) > 0 }.to_a },
  ->(list, &check) { list.to_enum.with_index { |depth, _| check.call(depth) } },
  ->(list, &check) { list.lazy.map { check.call(it) }.take(2).to_a },
  ->(list, &check) { Set.new(list) { check.call(it) } },
  ->(list, &check) { list.zip([1, 2]) { |depth, _| check.call(depth) } }
]

def walk(round)
  text = "round #{round} " * 8
  WALKS[round % WALKS.size].call(Unruly.new) do |depth|
    COUNTS[text == "round #{round} " * 8 ? :whole : :damaged] += 1
    meddle(depth)
    depth
  end
end

160.times do |round|
  case RANDOM.rand(4)
  when 0 then attempt { walk(round) }
  when 1 then FIBERS.push(Fiber.new { attempt { walk(round) } }).last.resume
  when 2 then Thread.new { Fiber.new { attempt { walk(round) } }.resume }.join
  else
    arrived = Queue.new
    thread = Thread.new do
      Enumerator.new { |yielder| KEPT << yielder.to_proc; yielder << 9 }.map { |depth| (arrived << true and sleep) if depth == 9 }
    end
    arrived.pop
    thread.kill.join
  end
  GC.start if round % 16 == 0
end
KEPT.dup.each { |block| attempt { block.call(3) } }

p COUNTS[:damaged]
p COUNTS[:whole] > 300
p COUNTS[:refused] > 30
