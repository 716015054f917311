# frozen_string_literal: true

module Psych
  # The contents of an object that writes itself with `encode_with`, or reads itself with `init_with`.
  class Coder
    # The object's tag, or nil for none.
    attr_accessor :tag

    # Hints for other emitters, which this one does not need.
    attr_accessor :style, :implicit

    # Which of `:map`, `:seq`, `:scalar` and `:object` holds the contents.
    attr_reader :type

    # The contents, in each of those forms.
    attr_reader :scalar, :seq, :object

    def initialize(tag)
      @tag, @type, @map, @seq, @implicit = tag, :map, {}, [], false
    end

    %i[map seq scalar object].each do |type|
      define_method(:"#{type}=") do |contents|
        @type = type
        instance_variable_set(:"@#{type}", contents)
      end

      define_method(:"represent_#{type}") do |tag, contents|
        @tag = tag
        public_send(:"#{type}=", contents)
      end
    end

    # Returns the fields by name, after yielding the coder to fill them in.
    def map(tag = @tag, style = @style)
      @tag, @style = tag, style
      yield self if block_given?
      @map
    end

    # Returns a field.
    def [](name) = @map[name]

    # Sets a field.
    def []=(name, value)
      @type = :map
      @map[name] = value
    end
    alias add []=
  end
end
