# args: --check
# rbsub's own: Ruby has no --check
class Dog
  attr_accessor :name

  def rename(new_name)
    name = new_name
  end
end
dog = Dog.new
dog.rename("Rex")
p dog.name
