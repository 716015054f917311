require "date"

day = Date.new(2024, 1, 31)
p day >> 1, day - Date.new(2023, 1, 31), day.cweek, Date.new(1582, 10, 4) + 1, Date.commercial(2020, 53, 7)
p DateTime.new(2024, 3, 9, 23, 30, 0, "+01:00").then { [it + Rational(1, 24), it.new_offset("-05:00").iso8601(3), it.to_time] }
p Marshal.load(Marshal.dump(day)) == day, Date.valid_date?(1900, 2, 29)
