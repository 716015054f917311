class Dog
  def initialize = @name = "Rex"
end
p Dog.new.name
