# frozen_string_literal: true

require "psych"

module Psych
  # Writes YAML in the style of JSON.
  module JSON
    # Makes a handler use brackets, and leave out tags.
    module YAMLEvents
      # Starts a document, with `---` only in a stream.
      def start_document(version, tag_directives, _implicit) = super(version, tag_directives, !streaming?)

      # Ends a document, with `...` only in a stream.
      def end_document(implicit_end = !streaming?) = super

      # Starts a mapping in braces.
      def start_mapping(anchor, _tag, _implicit, _style) = super(anchor, nil, true, Nodes::Mapping::FLOW)

      # Starts a sequence in brackets.
      def start_sequence(anchor, _tag, _implicit, _style) = super(anchor, nil, true, Nodes::Sequence::FLOW)

      # Writes nil as `null`, and other scalars as they are.
      def scalar(value, anchor, tag, plain, quoted, style)
        tag == "tag:yaml.org,2002:null" ? super("null", nil, nil, true, false, Nodes::Scalar::PLAIN) : super
      end
    end

    # Builds a tree in that style.
    class TreeBuilder < Psych::TreeBuilder
      include YAMLEvents
    end

    # A Psych::Stream in that style.
    class Stream < Visitors::JSONTree
      include Streaming
      extend Streaming::ClassMethods

      # Its emitter.
      class Emitter < Psych::Stream::Emitter
        include YAMLEvents
      end
    end
  end
end
