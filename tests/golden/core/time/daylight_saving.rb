ENV["TZ"] = "CET-1CEST,M3.5.0,M10.5.0/3"
p Time.local(2024, 3, 31, 1, 30) + 3600, Time.local(2024, 3, 31, 2, 30), Time.local(2024, 10, 27, 2, 30)
p Time.local(2024, 7, 1).then { |time| [time.zone, time.dst?, time.utc_offset] }
