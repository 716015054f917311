def take(**options) = options.merge!(seen: options.size)
def relay(...) = take(...)
def bare(**) = [{**}, take(**)]

class Parent
  def go(**options) = options
end

class Child < Parent
  def go(**) = super
end

given = {a: 1}.freeze
3.times do
  p take(**given), take(b: 2), take(**{}), take(**nil)
  p relay, relay(**given)
  p bare, bare(**given)
  p Child.new.go, Child.new.go(**given)
end
p given
