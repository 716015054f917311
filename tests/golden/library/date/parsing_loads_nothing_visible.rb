require "date"

def state = [$LOADED_FEATURES.dup, Object.constants.sort, Date.constants.sort, Date.singleton_methods.sort]

def require(name) = raise("#{name} was required")

class Parser; end
before = state
"kept" =~ /e/
puts Date.parse("9 March 2024"), Date.strptime("2024 10 6", "%Y %U %w"), DateTime.iso8601("2024-03-09T01:02:03Z")
puts DateTime.parse("2024-03-09"), Date.strptime("2024-03-09", "%F"), Date::Infinity
p state == before, $~, Parser.instance_methods(false)
