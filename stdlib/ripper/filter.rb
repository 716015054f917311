# frozen_string_literal: true

require "ripper"

class Ripper
  # Folds the tokens of some source into a value. A subclass defines `on_KIND(text, value)`, or `on_default`.
  class Filter
    # The place and the Lexer::State of the token that is being told of.
    attr_reader :lineno, :column, :state

    # Takes what `Ripper.new` does.
    def initialize(source, filename = "-", lineno = 1)
      @lexer = Lexer.new(source, filename, lineno)
    end

    # Returns the name of the source.
    def filename = @lexer.filename

    # Passes a value through the method for each token, and returns the last result.
    def parse(value = nil)
      @lexer.lex.each do |position, event, text, state|
        @lineno, @column = position
        @state = state
        value = respond_to?(event, true) ? __send__(event, text, value) : on_default(event, text, value)
      end
      value
    end

    private

    def on_default(_event, _text, value) = value
  end
end
