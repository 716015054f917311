class Dog
  def initialize(name)
    name = name
  end

  def greeting = "Hi " + @name
end
puts Dog.new("Rex").greeting
