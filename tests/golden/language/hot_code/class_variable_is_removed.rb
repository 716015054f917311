# rbsub's own: Ruby 4.0.6 crashes on this.
class Base
  @@count = 1
end

class Counter < Base
  def self.read = @@count
end

def tried = Array.new(600) { Counter.read rescue $!.class }.uniq

p tried
Base.remove_class_variable(:@@count)
p tried
Counter.class_variable_set(:@@count, 2)
p tried
