events = []
trace = TracePoint.new(:class, :end, :raise, :rescue) do |point|
  events << [point.event, point.lineno, point.event == :raise ? point.raised_exception.message : point.self.to_s]
end
trace.enable
class Shape
end
begin
  raise "bent"
rescue
  trace.disable
end
events.each { p it }
