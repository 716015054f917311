# frozen_string_literal: true

require "psych"

module Psych
  # Makes a visitor write each object as it is pushed, through the `Emitter` of its class.
  module Streaming
    # The constructor of such a visitor.
    module ClassMethods
      # Returns a stream that writes to `io`.
      def new(io) = super(self::Emitter.new(io), ScalarScanner.new(ClassLoader.new), {})
    end

    # Starts the stream. With a block, yields it and then finishes it.
    def start(encoding = Nodes::Stream::UTF8)
      return super unless block_given?

      begin
        super.tap { yield self }
      ensure
        finish
      end
    end

    private

    # What has been written cannot be given an anchor.
    def register(_object, node) = node
  end
end
