# frozen_string_literal: true

require "psych"

module Psych
  # Receives the events of a Psych::Parser. Each method does nothing, so a subclass defines only those that it needs.
  class Handler
    # The settings of a Psych::Emitter.
    class DumperOptions
      # The column after which lines are folded, the spaces for each level, and whether to write the canonical form.
      attr_accessor :line_width, :indentation, :canonical

      def initialize
        @line_width = 0
        @indentation = 2
        @canonical = false
      end
    end

    OPTIONS = DumperOptions.new
    EVENTS = %i[alias empty end_document end_mapping end_sequence end_stream scalar start_document start_mapping
                start_sequence start_stream].freeze

    # The text starts.
    def start_stream(encoding) = nil

    # A document starts. `implicit` is true if it has no `---`.
    def start_document(version, tag_directives, implicit) = nil

    # A document ends. `implicit` is true if it has no `...`.
    def end_document(implicit) = nil

    # An alias, such as `*name`.
    def alias(anchor) = nil

    # A scalar. `plain` and `quoted` say whether it needs no tag when it is written in that way.
    def scalar(value, anchor, tag, plain, quoted, style) = nil

    # A sequence starts.
    def start_sequence(anchor, tag, implicit, style) = nil

    # A sequence ends.
    def end_sequence = nil

    # A mapping starts. Its keys and values follow in turn.
    def start_mapping(anchor, tag, implicit, style) = nil

    # A mapping ends.
    def end_mapping = nil

    # An event with no meaning, which the parser never sends.
    def empty = nil

    # The text ends.
    def end_stream = nil

    # Tells where the next event is, counting from 0.
    def event_location(start_line, start_column, end_line, end_column) = nil

    # Returns whether documents are written as they arrive.
    def streaming? = false
  end
end
