# frozen_string_literal: true

require "psych"

module Psych
  # Reads YAML, and calls a Psych::Handler for each event.
  #
  #   class Words < Psych::Handler
  #     def words = @words ||= []
  #     def scalar(value, *) = words << value
  #   end
  #   Psych::Parser.new(Words.new).parse("a: [b]").handler.words  # => ["a", "b"]
  class Parser
    ANY = 0
    UTF8 = 1
    UTF16LE = 2
    UTF16BE = 3

    # A place in the text, counting from 0.
    Mark = Struct.new(:index, :line, :column)

    # The receiver of the events.
    attr_accessor :handler

    # Has no effect: the encoding is that of the string or IO.
    attr_writer :external_encoding

    def initialize(handler = Handler.new)
      @handler = handler
      @index = @line = @column = 0
    end

    # Parses a string or an IO. `path` names it in errors.
    def parse(yaml, path = yaml.respond_to?(:path) ? yaml.path : "<unknown>")
      LibYAML.parse(LibYAML.text_of(yaml), path, handler, self)
      self
    end

    # Returns the Mark of the end of the latest event.
    def mark = Mark.new(@index, @line, @column)
  end
end
