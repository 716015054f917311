# frozen_string_literal: true

# Sorts a graph so that each node comes after those that it depends on. A class that includes it defines
# `tsort_each_node` and `tsort_each_child`; the module's own functions take the same two as callables.
#
#   needs = { app: [:lib], lib: [] }
#   TSort.tsort(->(&each) { needs.each_key(&each) }, ->(node, &each) { needs[node].each(&each) })  # => [:lib, :app]
module TSort
  VERSION = "0.2.0"

  # The graph has a cycle, and so has no order.
  class Cyclic < StandardError; end

  # Tarjan's search for strongly connected components.
  class Search
    def initialize(each_child, report)
      @each_child = each_child
      @report = report
      @order = {}
      @stack = []
    end

    # Returns the earliest unfinished node's number that `node` reaches.
    def visit(node)
      return @order[node] if @order.key?(node)

      own = lowest = @order[node] = @order.size
      depth = @stack.push(node).size - 1
      @each_child.call(node) { |child| lowest = [lowest, visit(child) || lowest].min }
      @report.call(@stack.slice!(depth..).each { @order[it] = nil }) if lowest == own
      lowest unless lowest == own
    end
  end
  private_constant :Search

  class << self
    # Returns the nodes with dependencies first, or raises Cyclic.
    def tsort(each_node, each_child) = tsort_each(each_node, each_child).to_a

    # Yields the nodes with dependencies first.
    def tsort_each(each_node, each_child)
      return to_enum(__method__, each_node, each_child) unless block_given?

      each_strongly_connected_component(each_node, each_child) do |component|
        component.size == 1 ? yield(component.first) : raise(Cyclic, "topological sort failed: #{component.inspect}")
      end
    end

    # Returns the groups of nodes that all reach each other, with dependencies first.
    def strongly_connected_components(each_node, each_child) = each_strongly_connected_component(each_node, each_child).to_a

    # Yields each group of nodes that all reach each other.
    def each_strongly_connected_component(each_node, each_child, &block)
      return to_enum(__method__, each_node, each_child) unless block

      search = Search.new(each_child, block)
      each_node.call { |node| search.visit(node) }
      nil
    end

    # Yields each such group that `node` reaches.
    def each_strongly_connected_component_from(node, each_child, &block)
      return to_enum(__method__, node, each_child) unless block

      Search.new(each_child, block).visit(node)
    end
  end

  # Returns the nodes with dependencies first, or raises Cyclic.
  def tsort = tsort_each.to_a

  # Yields the nodes with dependencies first.
  def tsort_each(&) = TSort.tsort_each(method(:tsort_each_node), method(:tsort_each_child), &)

  # Returns the groups of nodes that all reach each other.
  def strongly_connected_components = each_strongly_connected_component.to_a

  # Yields each group of nodes that all reach each other.
  def each_strongly_connected_component(&) = TSort.each_strongly_connected_component(method(:tsort_each_node), method(:tsort_each_child), &)

  # Yields each such group that `node` reaches.
  def each_strongly_connected_component_from(node, &) = TSort.each_strongly_connected_component_from(node, method(:tsort_each_child), &)

  # Yields every node. The including class must define it.
  def tsort_each_node = raise(NotImplementedError)

  # Yields what a node depends on. The including class must define it.
  def tsort_each_child(_node) = raise(NotImplementedError)
end
