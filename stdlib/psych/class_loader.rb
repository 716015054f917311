# frozen_string_literal: true

module Psych
  # Finds the classes that a document names.
  class ClassLoader
    NAMES = {
      big_decimal: "BigDecimal", complex: "Complex", data: "Data", date: "Date", date_time: "DateTime",
      exception: "Exception", object: "Object", psych_omap: "Psych::Omap", psych_set: "Psych::Set", range: "Range",
      rational: "Rational", regexp: "Regexp", struct: "Struct", symbol: "Symbol"
    }.freeze
    private_constant :NAMES

    NAMES.each { |reader, name| define_method(reader) { load(name) } }

    # Returns the class or module with this name, or nil for no name.
    def load(name) = (find(name) unless name.nil? || name.empty?)

    # Returns `name` as a symbol.
    def symbolize(name)
      symbol
      name.to_sym
    end

    private

    def find(name) = (@found ||= {})[name] ||= resolve(name)

    # A struct that was made with a name is known by that name alone.
    def resolve(name)
      require "bigdecimal" if name == "BigDecimal"
      lookup(name) || lookup("Struct::#{name}") || raise(ArgumentError, "undefined class/module #{name}")
    end

    def lookup(name)
      found = name.split("::").reduce(Object) { |scope, part| scope.const_get(part, scope == Object) }
      found.is_a?(Module) ? found : raise(TypeError, "#{name} does not refer to class/module")
    rescue NameError
      nil
    end

    # A ClassLoader that knows only the given classes and, unless that list is empty, the given symbols.
    class Restricted < ClassLoader
      def initialize(classes, symbols)
        super()
        @classes = classes
        @symbols = symbols
      end

      # Returns `name` as a symbol, if that is permitted.
      def symbolize(name)
        raise DisallowedClass.new("load", "Symbol") unless @symbols.empty? || @symbols.include?(name)

        super
      end

      private

      def find(name) = @classes.include?(name) ? super : raise(DisallowedClass.new("load", name))
    end
  end
end
