# frozen_string_literal: true

require "psych"

module Psych
  # The tree that `Psych.parse` returns. It can be changed, and written out again with `to_yaml` on its Stream.
  module Nodes
    # What all nodes share. It is Enumerable over itself and its descendants, children first.
    class Node
      include Enumerable

      # The nodes inside this one, and its tag.
      attr_reader :children, :tag

      # Where it is in the text, counting from 0.
      attr_accessor :start_line, :start_column, :end_line, :end_column

      def initialize
        @children = []
      end

      # Yields each descendant, and then the node itself.
      def each(&block)
        return enum_for(:each) unless block

        Visitors::DepthFirst.new(block).accept(self)
      end

      # Returns the object that the node stands for. Like `Psych.unsafe_load`, it builds any class.
      def to_ruby(**options) = Visitors::ToRuby.create(**options).accept(self)
      alias transform to_ruby

      # Returns a Stream as text, or writes that to `io`.
      def yaml(io = nil, options = {})
        output = io || StringIO.new(+"")
        Visitors::Emitter.new(output, options).accept(self)
        io || output.string
      end
      alias to_yaml yaml

      # Returns whether it is an Alias.
      def alias? = is_a?(Alias)

      # Returns whether it is a Document.
      def document? = is_a?(Document)

      # Returns whether it is a Mapping.
      def mapping? = is_a?(Mapping)

      # Returns whether it is a Scalar.
      def scalar? = is_a?(Scalar)

      # Returns whether it is a Sequence.
      def sequence? = is_a?(Sequence)

      # Returns whether it is a Stream.
      def stream? = is_a?(Stream)
    end

    # A whole text. Its children are documents.
    class Stream < Node
      ANY = 0
      UTF8 = 1
      UTF16LE = 2
      UTF16BE = 3

      # One of the constants.
      attr_accessor :encoding

      def initialize(encoding = UTF8)
        super()
        @encoding = encoding
      end
    end

    # A document, which has one child.
    class Document < Node
      # Its `%YAML` and `%TAG` directives, and whether it goes without `---` and without `...`.
      attr_accessor :version, :tag_directives, :implicit, :implicit_end

      def initialize(version = [], tag_directives = [], implicit = false)
        super()
        @version = version
        @tag_directives = tag_directives
        @implicit = implicit
        @implicit_end = true
      end

      # Returns the child.
      def root = children.first
    end

    # A list.
    class Sequence < Node
      ANY = 0
      BLOCK = 1
      FLOW = 2

      # Its anchor and tag, whether the tag may be left out, and one of the style constants.
      attr_accessor :anchor, :tag, :implicit, :style

      def initialize(anchor = nil, tag = nil, implicit = true, style = BLOCK)
        super()
        @anchor = anchor
        @tag = tag
        @implicit = implicit
        @style = style
      end
    end

    # Keys and values, which alternate among its children.
    class Mapping < Node
      ANY = 0
      BLOCK = 1
      FLOW = 2

      # Its anchor and tag, whether the tag may be left out, and one of the style constants.
      attr_accessor :anchor, :tag, :implicit, :style

      def initialize(anchor = nil, tag = nil, implicit = true, style = BLOCK)
        super()
        @anchor = anchor
        @tag = tag
        @implicit = implicit
        @style = style
      end
    end

    # A piece of text. Its `children` are nil.
    class Scalar < Node
      ANY = 0
      PLAIN = 1
      SINGLE_QUOTED = 2
      DOUBLE_QUOTED = 3
      LITERAL = 4
      FOLDED = 5

      # Its text, anchor and tag, whether it needs no tag when plain and when quoted, and one of the style constants.
      attr_accessor :value, :anchor, :tag, :plain, :quoted, :style

      def initialize(value, anchor = nil, tag = nil, plain = true, quoted = false, style = ANY)
        @value = value
        @anchor = anchor
        @tag = tag
        @plain = plain
        @quoted = quoted
        @style = style
      end
    end

    # A reference to the node that has the same anchor.
    class Alias < Node
      # The name after the `*`.
      attr_accessor :anchor

      def initialize(anchor)
        @anchor = anchor
      end
    end
  end
end
