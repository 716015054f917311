# Each walk of nested data checks the stack. A fiber's is small, so that this depth is too much for it.
# rbsub's own: Ruby does not finish this within minutes.
require "json"
require "yaml"

DEPTH = 50_000
Link = Struct.new(:inner)

def nest(&wrap) = DEPTH.times.inject(nil) { |inner, _| wrap.(inner) }

def refused?(&walk)
  Fiber.new(&walk).resume
  false
rescue SystemStackError, JSON::NestingError, Psych::SyntaxError
  true
end

{ array: -> { [it] }, hash: -> { { key: it } }, struct: -> { Link.new(it) } }.each do |name, wrap|
  data, twin = nest(&wrap), nest(&wrap)
  walks = [
    proc { data.inspect }, proc { data == twin }, proc { data.eql?(twin) }, proc { data.hash },
    proc { Marshal.dump(data) }, proc { JSON.generate(data, max_nesting: false) }, proc { data.to_yaml }
  ]
  puts "#{name}: #{walks.map { refused?(&it) }}"
end

brackets = "[" * DEPTH + "]" * DEPTH
p refused? { Marshal.load("\x04\b#{"[\x06" * DEPTH}0") }
p refused? { JSON.parse(brackets) }
p refused? { JSON.parse(brackets, max_nesting: false) }
p refused? { YAML.load(brackets) }
