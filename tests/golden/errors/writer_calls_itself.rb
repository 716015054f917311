class Dog
  attr_reader :name

  def name=(name)
    self.name = name
  end
end
dog = Dog.new
dog.name = "Rex"
puts dog.name
