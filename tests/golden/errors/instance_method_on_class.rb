class Dog
  def bark = "woof"
end
Dog.bark
