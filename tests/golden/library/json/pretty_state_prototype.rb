require "json"

puts JSON.generate({a: [1]}, JSON::PRETTY_STATE_PROTOTYPE.to_h)
p((JSON::ABSENT rescue $!.class))
