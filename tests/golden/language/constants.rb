module Outer
  SIZE = 1
  HIDDEN = 2
  private_constant :HIDDEN
  class Parent; SIZE = 3; COLOUR = :red; end
  class Inner < Parent
    def self.both = [SIZE, COLOUR, HIDDEN, Module.nesting]
    def self.const_missing(name) = "no #{name}"
  end
end
p Outer::Inner.both, Outer::Inner::SIZE, Outer::Inner::Other, (Outer::HIDDEN rescue $!.message), defined?(Outer::String)
Outer.send(:remove_const, :SIZE)
p Outer::Inner.both.first
