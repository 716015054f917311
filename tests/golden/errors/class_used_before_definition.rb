Dog.new
class Dog; end
