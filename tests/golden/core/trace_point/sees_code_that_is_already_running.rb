def work(trace)
  before = 1
  trace.enable
  during = before + 1
  trace.disable
  during
end
lines = []
work(TracePoint.new(:line) { lines << it.lineno if it.path == __FILE__ })
p lines
