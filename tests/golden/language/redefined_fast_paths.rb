def exercise
  list = [1, 2]
  list[0] = 5
  seen = []
  list.each { |n| seen.push(n) }
  [1 + 2, 7 < 9, 2.0 * 3.0, list[0], list.size, (list << 3).last, { a: 1 }[:a], "a" == "a", "#{4}", !list, nil.nil?,
   -> { 1 }.call, (case 3 when 3 then :hit else :miss end), seen]
end
before = exercise
changes = [[Integer, :+], [Integer, :<], [Float, :*], [Array, :[]], [Array, :[]=], [Array, :size], [Array, :<<], [Array, :each], [Hash, :[]],
           [String, :==], [Integer, :to_s], [Array, :!], [NilClass, :nil?], [Proc, :call], [Integer, :===]]
results = changes.map do |owner, name|
  original = owner.instance_method(name)
  $VERBOSE = nil
  owner.define_method(name) { |*| name == :<< ? [:replaced] : name == :=== ? false : "replaced" }
  result = exercise
  owner.define_method(name, original)
  result
end
p before
changes.zip(results) { |change, result| p change, result }
