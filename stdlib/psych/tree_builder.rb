# frozen_string_literal: true

require "psych"

module Psych
  # A handler that builds a tree of Psych::Nodes. Each event returns its node.
  class TreeBuilder < Handler
    # The Psych::Nodes::Stream.
    attr_reader :root

    def initialize
      super
      @stack = []
      @last = nil
    end

    # Notes where the next event is.
    def event_location(start_line, start_column, end_line, end_column)
      @start_line = start_line
      @start_column = start_column
      @end_line = end_line
      @end_column = end_column
    end

    # Makes the root.
    def start_stream(encoding) = push(@root = mark_start(Nodes::Stream.new(encoding)))

    # Completes the root.
    def end_stream = mark_end(pop)

    # Opens a document.
    def start_document(version, tag_directives, implicit) = push(add(Nodes::Document.new(version, tag_directives, implicit)))

    # Closes a document.
    def end_document(implicit_end = !streaming?)
      @last.implicit_end = implicit_end
      mark_end(pop)
    end

    # Opens a sequence.
    def start_sequence(anchor, tag, implicit, style) = push(add(Nodes::Sequence.new(anchor, tag, implicit, style)))

    # Closes a sequence.
    def end_sequence = mark_end(pop)

    # Opens a mapping.
    def start_mapping(anchor, tag, implicit, style) = push(add(Nodes::Mapping.new(anchor, tag, implicit, style)))

    # Closes a mapping.
    def end_mapping = mark_end(pop)

    # Adds a scalar.
    def scalar(value, anchor, tag, plain, quoted, style)
      mark_end(add(Nodes::Scalar.new(value, anchor, tag, plain, quoted, style)))
    end

    # Adds an alias.
    def alias(anchor) = mark_end(add(Nodes::Alias.new(anchor)))

    private

    def add(node)
      @last.children << node
      mark_start(node)
    end

    def push(node)
      @stack << node
      @last = node
    end

    def pop
      @last = @stack[-2]
      @stack.pop
    end

    def mark_start(node)
      node.start_line = @start_line
      node.start_column = @start_column
      node
    end

    def mark_end(node)
      node.end_line = @end_line
      node.end_column = @end_column
      node
    end
  end
end
