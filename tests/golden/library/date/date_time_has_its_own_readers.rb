require "date"

def Date.parse(*) = :replaced
def Date.strptime(*) = :replaced
def Date.iso8601(*) = :replaced

puts DateTime.parse("2020-01-02 03:04")
puts DateTime.strptime("2020-01-02T03:04:05+01:00")
puts DateTime.iso8601("2020-01-02T03:04:05Z")
