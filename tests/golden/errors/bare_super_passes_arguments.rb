class Animal
  def initialize = puts("an animal")
end

class Dog < Animal
  def initialize(name)
    super
  end
end
Dog.new("Rex")
