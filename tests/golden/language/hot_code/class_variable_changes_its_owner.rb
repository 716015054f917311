class Base; end

class Counter < Base
  def self.read = @@count
  def self.bump = @@total += 1
end

def tried = Array.new(600) { yield rescue $!.class }.last

p tried { Counter.read }
Counter.class_variable_set(:@@count, 2)
p tried { Counter.read }
Base.include(Module.new { class_variable_set(:@@count, 3) })
p tried { Counter.read }

Base.class_variable_set(:@@total, 0)
p tried { Counter.bump }
p Base.class_variable_get(:@@total)
Base.freeze
p tried { Counter.bump }
