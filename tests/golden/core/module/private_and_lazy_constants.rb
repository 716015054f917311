$VERBOSE = true

module Vault
  CODE = 7
  private_constant :CODE
end
p Vault.const_get(:CODE), Object.const_get("Vault::CODE"), (Vault::CODE rescue $!.class)

# The later autoload counts, and requiring its file directly is not circular.
path = File.expand_path("fixtures/lazy.rb", __dir__)
autoload :Lazy, "nowhere"
autoload :Lazy, path
p Object.autoload?(:Lazy) == path, require(path), Lazy

# A method that has another name is not discarded, so redefining it is silent.
class Lazy
  def size = 1
  alias old_size size
  def size = 2
  alias size size
  def size = 3
end
p Lazy.new.size

p ObjectSpace.each_object(Class).count { |type| type.inspect.include?("#<Class:#{Lazy.singleton_class}>") }
