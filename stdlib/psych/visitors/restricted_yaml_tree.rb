# frozen_string_literal: true

require "psych"

module Psych
  module Visitors
    # A YAMLTree that takes only plain data, and the `permitted_classes`, `permitted_symbols` and `aliases` of its options.
    class RestrictedYAMLTree < YAMLTree
      PLAIN_CLASSES = [NilClass, TrueClass, FalseClass, Integer, Float, String, Array, Hash].freeze
      private_constant :PLAIN_CLASSES

      def initialize(emitter, scanner, options)
        super
        @classes = PLAIN_CLASSES + Array(options[:permitted_classes])
        @symbols = Array(options[:permitted_symbols])
      end

      # Adds `object`, or raises if it is not permitted.
      def accept(object)
        raise BadAlias, "Tried to dump an aliased object" if @nodes.key?(object) && !@options[:aliases]
        return super if @classes.include?(object.class) || Symbol === object && @symbols.include?(object)

        raise DisallowedClass.new("dump", Symbol === object ? "Symbol(#{object.inspect})" : object.class.name || object.class.inspect)
      end
    end
  end
end
