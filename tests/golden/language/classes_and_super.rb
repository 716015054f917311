module Tagged
  def describe(*) = "<#{super}>"
end
class Base
  def describe(word, loud: false) = loud ? word.upcase : word
  def self.inherited(subclass) = puts("inherited by #{subclass}")
  protected def secret = :secret
end
class Child < Base
  prepend Tagged
  def describe(word, loud: true)
    word += "!"
    super
  end
  def peek(other) = other.secret
  class << self
    attr_accessor :count
  end
end
p Child.new.describe("hi"), Child.ancestors.first(3), Child.new.peek(Base.new), (Base.new.secret rescue $!.message)
p (class Child < String; end rescue $!.message)

# A class's singleton class inherits from the singleton class of Class.
def Class.shared_by_metaclasses = :shared
p Class.new.singleton_class.shared_by_metaclasses
