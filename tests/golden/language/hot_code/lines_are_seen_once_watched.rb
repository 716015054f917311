lines = []
trace = TracePoint.new(:line) { |event| lines << event.lineno if event.path == __FILE__ }
count = 0
@total = 0
while count < 1000
  count += 1
  @total += count
  trace.enable if count == 998
end
trace.disable
p lines
