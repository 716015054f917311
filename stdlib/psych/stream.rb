# frozen_string_literal: true

require "psych"

module Psych
  # Writes a document for each object as it is pushed.
  #
  #   io = StringIO.new
  #   Psych::Stream.new(io).start { it << 1 }
  #   io.string  # => "--- 1\n...\n"
  class Stream < Visitors::YAMLTree
    include Streaming
    extend Streaming::ClassMethods

    # An emitter that marks the end of each document.
    class Emitter < Psych::Emitter
      # Ends a document with `...`.
      def end_document(implicit_end = !streaming?) = super

      # Returns true.
      def streaming? = true
    end
  end
end
