require "json"
require "objspace"

p ObjectSpace.memsize_of(1)
p ObjectSpace.memsize_of("a" * 10_000).between?(10_000, 11_000)
p ObjectSpace.memsize_of(Array.new(1000)).between?(8000, 9000)
p ObjectSpace.memsize_of_all(String).positive?
p ObjectSpace.reachable_objects_from(["a", 1])
p JSON.parse(ObjectSpace.dump(+"abc")).slice("type", "bytesize", "value")
