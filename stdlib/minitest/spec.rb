# frozen_string_literal: true

require "minitest"

module Minitest
  # A value that is about to be checked, as in `_(1 + 1).must_equal 2`.
  Expectation = Struct.new(:target, :ctx) do
    # The value is the assertion's second argument.
    { equal: :equal, match: :match, be_same_as: :same, be_instance_of: :instance_of, be_kind_of: :kind_of, be_close_to: :in_delta,
      be_within_delta: :in_delta, be_within_epsilon: :in_epsilon }.each do |name, assertion|
      define_method("must_#{name}") { |expected, *rest| ctx.__send__("assert_#{assertion}", expected, target, *rest) }
      define_method("wont_#{name}") { |expected, *rest| ctx.__send__("refute_#{assertion}", expected, target, *rest) }
    end

    # The value is its first.
    { be_nil: :nil, be_empty: :empty, include: :includes, respond_to: :respond_to, be: :operator }.each do |name, assertion|
      define_method("must_#{name}") { |*rest| ctx.__send__("assert_#{assertion}", target, *rest) }
      define_method("wont_#{name}") { |*rest| ctx.__send__("refute_#{assertion}", target, *rest) }
    end

    # The value is its block.
    { must_raise: :assert_raises, must_throw: :assert_throws, must_output: :assert_output, must_be_silent: :assert_silent,
      must_pattern_match: :assert_pattern, wont_pattern_match: :refute_pattern }.each do |name, assertion|
      define_method(name) { |*rest| ctx.__send__(assertion, *rest, &target) }
    end

    def path_must_exist(*rest) = ctx.assert_path_exists(target, *rest)

    def path_wont_exist(*rest) = ctx.refute_path_exists(target, *rest)
  end

  # The class that `describe` makes.
  class Spec < Test
    # What can be written inside `describe`.
    module DSL
      # What was described.
      attr_reader :desc

      # Defines a test. One with no block is skipped.
      def it(description = "anonymous", &block)
        @count = (@count || 0) + 1
        name = format("test_%04d_%s", @count, description)
        define_method(name, &block || proc { skip "(no tests defined)" })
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

      # Makes a nested group, which inherits everything but the tests.
      def describe(*descriptions, &body)
        title = [*(name if desc), *descriptions].join("::")
        group = Class.new(self) { @desc = descriptions.first }
        %i[name to_s inspect].each { |method| group.define_singleton_method(method) { title } }
        group.define_singleton_method(:runnable_methods) { super().select { |test| method_defined?(test, false) } }
        group.tap { |spec| spec.class_eval(&body) }
      end
    end
    extend DSL

    # Wraps a value, or a block, for `must_` and `wont_` methods.
    def _(value = nil, &block) = Expectation.new(block || value, self)
    alias value _
    alias expect _
  end
end

module Kernel
  # Defines a group of tests in the spec style.
  private def describe(...) = Minitest::Spec.describe(...)
end
