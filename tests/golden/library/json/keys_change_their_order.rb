# The parser expects the keys of one object to come in the order of the last.
require "json"

text = '[{"a":1,"ab":2,"":3},{"a":4,"abc":5,"ab":6},{"a":7,"a\u0062":8,"":9},{"ab":1,"a":2,"ab\"":3},{"a":{"a":{"ab":0}}}]'
p JSON.parse(text), JSON.parse(text, symbolize_names: true)
p((JSON.parse('[{"a":1,"ab":2},{"a":1,"ab') rescue $!.class))
puts (0..17).map { |length| JSON.generate(["x" * length, "#{"x" * length}\"", "\n#{"x" * length}"]) }
