# frozen_string_literal: true

require "psych"

module Psych
  module Visitors
    # Writes a tree of nodes to an IO.
    class Emitter < Visitor
      def initialize(io, options = {})
        super()
        @handler = Psych::Emitter.new(io)
        %i[indentation line_width canonical].each { @handler.public_send(:"#{it}=", options[it]) if options[it] }
      end

      # Writes a stream.
      def visit_Psych_Nodes_Stream(node)
        @handler.start_stream(node.encoding)
        visit_children(node).end_stream
      end

      # Writes a document.
      def visit_Psych_Nodes_Document(node)
        @handler.start_document(node.version, node.tag_directives, node.implicit)
        visit_children(node).end_document(node.implicit_end)
      end

      # Writes a sequence.
      def visit_Psych_Nodes_Sequence(node)
        @handler.start_sequence(node.anchor, node.tag, node.implicit, node.style)
        visit_children(node).end_sequence
      end

      # Writes a mapping.
      def visit_Psych_Nodes_Mapping(node)
        @handler.start_mapping(node.anchor, node.tag, node.implicit, node.style)
        visit_children(node).end_mapping
      end

      # Writes a scalar.
      def visit_Psych_Nodes_Scalar(node) = @handler.scalar(node.value, node.anchor, node.tag, node.plain, node.quoted, node.style)

      # Writes an alias.
      def visit_Psych_Nodes_Alias(node) = @handler.alias(node.anchor)

      private

      def visit_children(node)
        node.children.each { visit(it) }
        @handler
      end
    end
  end
end
