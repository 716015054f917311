require "time"

p Time.parse("2024-03-09 14:30:00 UTC"), Time.parse("9 Mar 2024 2:30pm +05:30"), Time.iso8601("2024-03-09T14:30:00.5Z")
p Time.httpdate("Sat, 09 Mar 2024 14:30:00 GMT").rfc2822, Time.strptime("09.03.2024 -0200", "%d.%m.%Y %z")
