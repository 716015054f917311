require "time"

["2024-03-09T14:30:05.25+01:00", "Sat, 9 Mar 2024 14:30 GMT", "Sat Mar  9 14:30:05 EST 2024", "March 9, 2024 2:30pm",
 "2024/3/9", "14:30 UTC", "9th March 2024 at 2pm"].each { p Date._parse(it) }
p Date._strptime("9/Mar/24:02PM +0530 x", "%e/%b/%y:%I%p %z")
p Date._strptime("E. Australia Standard Time", "%Z")
p Date._iso8601("2024-W10-6T14:30Z").sort
p Date._xmlschema("--03-09")
