# rbsub's own: Ruby frees symbols only when its collector runs.
makers = {
  cycle: -> { (list = []) << list },
  closure: -> { again = -> { again } },
  singleton: -> { Object.new.tap { |object| def object.hello = 1 } },
  subclass: -> { Class.new { def hello = 1 }.new.hello },
  evaluated: -> { eval("a = proc { a }") },
  symbol: -> { "name #{rand}".to_sym },
  enumerator: -> { Enumerator.new { |out| out << 1 << 2 }.next }
}
makers.each do |name, make|
  live = Array.new(2) do
    1_000.times { make.call }
    2.times { GC.start }
    GC.stat(:heap_live_slots)
  end
  puts "#{name}: #{live[1] - live[0] < 100 ? "flat" : "grows"}"
end

known = Symbol.all_symbols.size
5_000.times { { "key #{it}" => :"value #{it}" }.transform_keys(&:to_sym) }
puts "symbol table: #{Symbol.all_symbols.size - known < 100 ? "flat" : "grows"}"
