# frozen_string_literal: true

require "psych"

module Psych
  # Ready-made handlers.
  module Handlers
    # Passes each document to a block as soon as it is complete, and does not keep it.
    class DocumentStream < TreeBuilder
      def initialize(&block)
        super()
        @block = block
      end

      # Hands the document over.
      def end_document(implicit_end = !streaming?)
        super
        @block.call(root.children.pop)
      end
    end
  end
end
