require "logger"

now = Time.local(2019, 12, 18, 13, 52)
%w[daily weekly monthly].each do |period|
  puts [Logger::Period.previous_period_end(now, period), Logger::Period.next_rotate_time(now, period)].map { it.strftime("%F %T") }.join(" ")
end
