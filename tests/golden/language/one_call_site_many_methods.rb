# What a call has learnt about one receiver must not be applied to the next.
class Wide
  def area(scale = 1, width:, height: 2) = [:wide, scale, width, height]
end

class Tall
  def area(scale, height:, width: 0) = [:tall, scale, width, height]
end

class Open
  def area(*all, **options) = [:open, all, options]
end

class Plain
  def area(scale, options) = [:plain, scale, options]
end

class Strict
  def area(scale, width:) = [scale, width]
end

def measure(shape)
  shape.area(9, height: 3, width: 4)
rescue ArgumentError => error
  error.message
end

shapes = [Wide, Tall, Open, Plain, Strict].map(&:new)
p (shapes * 3).flat_map { |shape| Array.new(3) { measure(shape) } }.uniq

class Wide
  remove_method :area
  def area(scale, height:, width:, depth: width * height) = depth
end
p measure(shapes[0])

module Loud
  def speak = super.upcase
end

Dog = Class.new { def speak = "woof" }
Cat = Class.new { def speak = "meow" }
pets = [Dog, Cat].map { Class.new(it) { include Loud }.new }
p (pets * 3).map(&:speak)
Dog.prepend(Module.new { def speak = "grr, #{super}" })
Cat.remove_method(:speak)
p pets[0].speak
p((pets[1].speak rescue $!.class))

def kind(value)
  case value
  when 1, :one then :first
  when 1, 2 then :second
  else :other
  end
end
p [1, :one, 2, 2.0, 2r, "one".to_sym, "on#{"ce"}".to_sym, 2**64, nil].map { kind(it) }
