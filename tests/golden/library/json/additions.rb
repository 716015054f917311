require "json/add/core"
require "json/add/set"

[Time.at(1, 5, :nsec), Date.new(2020, 1, 2), 1...3, /a/i, :a, Set[1]].each do |value|
  puts value.to_json
  p JSON.unsafe_load(JSON.generate([value])) == [value]
end
