module Zoo
  class Dog; end
end
p Dog.new.class
