# frozen_string_literal: true

require "psych"

module Psych
  # The contents of an object that writes itself with `encode_with`, or reads itself with `init_with`.
  class Coder
    # The object's tag, or nil for none.
    attr_accessor :tag

    # One of the style constants of Psych::Nodes, and whether the tag may be left out.
    attr_accessor :style, :implicit

    # Which of `:map`, `:seq`, `:scalar` and `:object` holds the contents.
    attr_reader :type

    # The contents, in each of those forms.
    attr_reader :seq, :object

    def initialize(tag)
      @tag = tag
      @type = :map
      @map = {}
      @seq = []
      @implicit = false
      @style = Nodes::Mapping::BLOCK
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

    # Returns the scalar, after setting it and the tag if they are given.
    def scalar(*tag_and_text)
      represent_scalar(*tag_and_text.first(2)) unless tag_and_text.empty?
      @scalar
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
