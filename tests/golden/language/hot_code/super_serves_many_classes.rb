module Loud
  def name = super.upcase
end

classes = Array.new(7) { |n| Class.new(Class.new { define_method(:name) { "c#{n}" } }) { include Loud } }
2.times { p classes.map { it.new.name } }
classes[6].superclass.define_method(:name) { "new" }
p classes.reverse.map { it.new.name }
