# frozen_string_literal: true

require "psych"

module Psych
  module Visitors
    # A YAMLTree that puts strings, symbols and times in double quotes.
    class JSONTree < YAMLTree
      # Returns a visitor that builds a tree in the style of JSON.
      def self.create(options = {}) = super(options, JSON::TreeBuilder.new)

      # Adds a string or a symbol.
      def visit_String(text) = quoted_scalar(text.to_s, Nodes::Scalar::DOUBLE_QUOTED)
      alias visit_Symbol visit_String

      # Adds a time.
      def visit_Time(time) = visit_String(format_time(time))

      # Adds a DateTime.
      def visit_DateTime(time) = visit_Time(time.to_time)
    end
  end
end
