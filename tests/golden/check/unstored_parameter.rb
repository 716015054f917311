# args: --check
# rbsub's own: Ruby has no --check
class Dog
  attr_reader :name

  def initialize(name)
    name = @name
  end
end
p Dog.new("Rex").name
