require "tsort"
class Graph < Hash
  include TSort
  alias tsort_each_node each_key
  def tsort_each_child(node, &) = fetch(node).each(&)
end
p Graph[1 => [2, 3], 2 => [3], 3 => [], 4 => []].tsort
cyclic = Graph[1 => [2], 2 => [3, 4], 3 => [2], 4 => []]
p cyclic.strongly_connected_components, (cyclic.tsort rescue $!.message)
