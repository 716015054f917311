# frozen_string_literal: true

require "psych"

module Psych
  module Visitors
    # Passes every node to a block, children before their parent.
    class DepthFirst < Visitor
      def initialize(block)
        super()
        @block = block
      end

      private

      def visit(node)
        node.children&.each { visit(it) }
        @block.call(node)
      end
    end
  end
end
