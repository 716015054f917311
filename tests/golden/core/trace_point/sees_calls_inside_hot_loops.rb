def double(number) = number * 2
total = 0
run = -> { (1..1000).each { total += double(it) } }
run.call
calls = Hash.new(0)
TracePoint.new(:call, :return) { calls[[it.event, it.method_id]] += 1 }.enable(&run)
p calls
