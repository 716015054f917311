require "date"

def try
  p yield
rescue ArgumentError, TypeError => error
  p error
end

time = DateTime.new(2024, 3, 9, 23, 30, 1r / 3, "-03:30")
try { time }
try { [time + 0.5, time - 1r / 7, time.new_offset("JST"), time.new_offset(3r / 8).zone] }
try { [time - Date.new(2024, 3, 9), time.day_fraction, time.amjd, time.sec_fraction] }
try { [time.to_time, time.to_time.to_datetime == time, time.to_date] }
try { {time => 1}[time.new_offset(0)] }
try { [DateTime.new(2024, 3, 9.5), DateTime.new(2024, 3, 9, 1.5), DateTime.new(2024, 3, 9, 24), DateTime.jd(2_460_379.25)] }
try { DateTime.new(2024, 3, 9, -1, -1, -1).iso8601(3) }
try { DateTime.new(2024, 3, 9, 1.5, 2) }
try { DateTime.new(2024, 3, 9, 24, 1) }
try { Date.new(2024, "3") }
try { Date.new(2024, 2**20) }
try { Date.new(2024) + "1" }
try { Date.new(2024, 1, 1, 5).start }
try { time.instance_variables }
