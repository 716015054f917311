# A fiber has a small stack, so a chain need not be huge to be too deep for it.
# rbsub's own: which chains are too deep depends on the implementation.
LENGTH = 30_000
{
  calls_then_a_mistake: "1#{".abs" * LENGTH} )",
  operators_then_a_mistake: "1#{" + 1" * LENGTH} )",
  calls_then_a_bad_byte: "1#{".abs" * LENGTH}; '\xff'",
  alternatives_then_a_mistake: "1 in #{"1 | " * LENGTH}2 )",
  conditions_in_conditions: "x = #{"1 ? " * LENGTH}1#{" : 2" * LENGTH} )",
  modifiers: "1#{" if 1" * LENGTH}",
  targets: "#{"(" * 9_000}a, b#{"), c" * 9_000} = 1",
  parameters: "proc { |#{"(" * 9_000}a#{")" * 9_000}| }",
  never_resolved: "#{"defined? " * LENGTH}1"
}.each do |name, source|
  Fiber.new { eval(source) }.resume
  puts "#{name}: ran"
rescue SyntaxError, SystemStackError
  puts "#{name}: refused"
end
