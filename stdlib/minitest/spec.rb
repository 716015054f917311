# frozen_string_literal: true

require "minitest/test"
require "minitest/expectations"

module Minitest
  # A value that is about to be checked, as in `_(1 + 1).must_equal 2`.
  Expectation = Struct.new(:target, :ctx) { include Expectations }

  # The class that `describe` makes.
  class Spec < Test
    # What can be written inside `describe`, or in any class of tests that is extended with it.
    module DSL
      # Each matcher of descriptions, with the class that `describe` then subclasses.
      TYPES = [[//, Spec]]

      # What can be written inside `it`.
      module InstanceMethods
        # Wraps a value, or a block, for `must_` and `wont_` methods.
        def _(value = nil, &block) = Expectation.new(block || value, self)
        alias value _
        alias expect _
      end

      # Gives a class's tests the InstanceMethods.
      def self.extended(suite) = suite.include(InstanceMethods)

      # What was described.
      attr_reader :desc

      # Has `describe` subclass `type` for descriptions that a matcher or the block accepts.
      def register_spec_type(*matcher, type, &block) = TYPES.unshift([block || matcher.first, type])

      # Returns the class to subclass for a description.
      def spec_type(description, *more)
        TYPES.find { |matcher, _| matcher.respond_to?(:call) ? matcher.call(description, *more) : matcher === description.to_s }.last
      end

      # Returns the groups whose blocks are running, outermost first.
      def describe_stack = Thread.current[:describe_stack] ||= []

      # Returns the groups that are directly inside this one.
      def children = @children ||= []

      # Removes the tests that it has inherited.
      def nuke_test_methods! = public_instance_methods.grep(/\Atest_/).each { undef_method(it) }

      # Defines a test. One with no block is skipped.
      def it(description = "anonymous", &block)
        @specs = (@specs || 0) + 1
        name = format("test_%04d_%s", @specs, description)
        define_method(name, &block || proc { skip "(no tests defined)" })
        children.each { |group| group.undef_method(name) unless group.method_defined?(name, false) || !group.method_defined?(name) }
        name
      end
      alias specify it

      # Runs the block before each test.
      def before(_type = nil, &block)
        include(Module.new { define_method(:setup) { super().then { instance_eval(&block) } } })
      end

      # Runs the block after each test.
      def after(_type = nil, &block)
        include(Module.new { define_method(:teardown) { instance_eval(&block).then { super() } } })
      end

      # Defines a method whose value the block makes, once for each test.
      def let(name, &block)
        raise ArgumentError, "let '#{name}' cannot begin with 'test'. Please use another name." if name.start_with?("test")

        define_method(name) { (@_memoized ||= {}).fetch(name) { @_memoized[name] = instance_eval(&block) } }
      end

      # The same as `let(:subject)`.
      def subject(&) = let(:subject, &)

      # Makes a group inside this one, as `describe` does anywhere.
      def describe(...) = super

      # Returns a subclass with this name, which inherits everything but the tests.
      def create(name, description)
        group = Class.new(self) do
          @name = name
          @desc = description
          nuke_test_methods!
        end
        children << group
        group
      end

      # Returns the descriptions that lead to it.
      def name = @name || super

      # The same as `name`.
      def to_s = name || super

      # The same as `name`.
      def inspect = to_s
    end
    extend DSL

    TYPES = DSL::TYPES
  end
end

module Kernel
  private

  # Defines a group of tests in the spec style.
  def describe(description, *more, &body)
    stack = Minitest::Spec.describe_stack
    outer = stack.last || (self if Class === self && Minitest::Spec::DSL === self && self != Minitest::Spec)
    group = (outer || Minitest::Spec.spec_type(description, *more)).create([*outer&.name, description, *more].join("::"), description)
    begin
      stack.push(group)
      group.class_eval(&body)
    ensure
      stack.pop
    end
    group
  end
end
