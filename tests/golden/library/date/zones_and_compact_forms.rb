require "date"

[
  "Sat Mar 9 02:29:34 MET DST 2024", "Sat Mar 9 02:29:34 Pacific Daylight Time 2024", "9 Mar 2024 9h22m",
  "2024-03-09 13:20:00+5.5", "20240309132000.25[-5:EST]", "Sat Mar 9 10:00 GMT 44 BCE"
].each { |text| puts DateTime.parse(text).iso8601(2) }
puts DateTime.iso8601("2024W106T040506Z"), DateTime.iso8601("20240309132000Z")
puts DateTime.xmlschema("2024-03-09-05:00"), Date.rfc2822("9 Mar 50 04:05:06 +0100")
