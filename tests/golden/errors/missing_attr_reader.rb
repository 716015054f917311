class Dog
  def initialize = @name = "Rex"
end
Dog.new.name
