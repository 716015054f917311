class Node
  attr_accessor :value, :next_node
  def initialize(v) = @value = v
end
n = Node.new(1)
puts n.next_node.value
