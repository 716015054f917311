# Ruby finds the extreme of a list with a variable in it without a call.
low = 0
seen = []
TracePoint.new(:c_call) { seen << it.method_id }.enable do
  [0, 1].max
  [low, 1].max
  [1.5, 2.5].min
  [low, 1].min
end
p seen
