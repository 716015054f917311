# frozen_string_literal: true

require "psych"

module Psych
  # A handler that writes its events to an IO as YAML.
  class Emitter < Handler
    # The settings, which take effect when the stream starts.
    attr_accessor :indentation, :line_width, :canonical

    def initialize(io, options = OPTIONS)
      super()
      @io = io
      @indentation = options.indentation
      @line_width = options.line_width
      @canonical = options.canonical
    end

    # Starts the text, which is always UTF-8.
    def start_stream(encoding)
      raise TypeError, "wrong argument type #{encoding.class} (expected Integer)" unless encoding.is_a?(Integer)

      @writer = Writer.open(indentation, line_width, canonical)
      self
    end

    # Ends the text.
    def end_stream = write(writer.end_stream)

    # Starts a document.
    def start_document(version, tag_directives, implicit) = write(writer.start_document(version, tag_directives, implicit))

    # Ends a document, and writes out what is left of it.
    def end_document(implicit) = write(writer.end_document(implicit))

    # Writes a scalar, in a safer style if the one asked for cannot hold it.
    def scalar(value, anchor, tag, plain, quoted, style) = write(writer.scalar(value, anchor, tag, plain, quoted, style))

    # Starts a sequence.
    def start_sequence(anchor, tag, implicit, style) = write(writer.start_sequence(anchor, tag, implicit, style))

    # Ends a sequence.
    def end_sequence = write(writer.end_sequence)

    # Starts a mapping.
    def start_mapping(anchor, tag, implicit, style) = write(writer.start_mapping(anchor, tag, implicit, style))

    # Ends a mapping.
    def end_mapping = write(writer.end_mapping)

    # Writes an alias.
    def alias(anchor) = write(writer.alias(anchor))

    private

    def writer = @writer || raise("expected STREAM-START")

    def write(text)
      @io.write(text) if text
      self
    end
  end
end
