class Counter
  def self.count = @count
  def self.bump = @count = (@count || 0) + 1
end

p Array.new(600) { Counter.count }.uniq
600.times { Counter.bump }
p Counter.count
Counter.freeze
begin
  Counter.bump
rescue FrozenError => error
  p error.class
end
p Counter.count
