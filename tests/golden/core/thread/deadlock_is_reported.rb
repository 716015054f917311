begin
  Thread.new { Queue.new.pop }.join
rescue Exception => error
  puts error.class, error.message.lines.first
end
