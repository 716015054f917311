require "delegate"
require "forwardable"
require "ostruct"
require "singleton"
class Loud < SimpleDelegator
  def first = super.upcase
end
class Stack < DelegateClass(Array)
  def initialize = super([])
end
class Shelf
  extend Forwardable
  include Singleton
  def_delegators :@books, :size, :<<, :[]=, :map
  def_delegator :@books, :first, :oldest
  def initialize = @books = []
end
loud = Loud.new(%w[a b])
p loud.first, loud.size, loud == %w[a b], loud.respond_to?(:map), loud, Stack.new.push(1).last
Shelf.instance << :tides
Shelf.instance[1] = :moss
p Shelf.instance.oldest, Shelf.instance.map(&:to_s), (Shelf.new rescue $!.class)
person = OpenStruct.new(name: "Ada")
person.age = 36
person[:class] = "A"
p person.to_h, person.class, person.missing, person.respond_to?(:age), person.dup == person, person.delete_field(:age)
