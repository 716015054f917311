require "jsno"
puts [1].to_json
