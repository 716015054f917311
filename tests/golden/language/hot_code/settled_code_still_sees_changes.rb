class Counter
  def step(n) = (@last = n)
end

def run(counter) = 20_000.times.count { |n| counter.step(n) > 9 ? true : false }

counter = Counter.new
p run(counter)
def counter.step(n) = n % 20
p run(counter)
calls = []
TracePoint.new(:call) { calls << it.method_id }.enable { run(counter) }
p calls.count(:step)
