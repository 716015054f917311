class Animal
  def speak = "..."
end
class Cat < animal
end
p Cat.superclass
