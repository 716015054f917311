# frozen_string_literal: true

require "minitest"

# A mock was not called as it expected.
class MockExpectationError < StandardError; end

module Minitest
  # An object that answers only the calls that it has been told to expect.
  class Mock
    Call = Struct.new(:result, :args, :options, :check)
    private_constant :Call

    (instance_methods - %i[__send__ __id__ object_id respond_to? === class inspect instance_eval instance_variables public_send send to_s])
      .grep(/\A\w/).each { undef_method(it) }

    def initialize
      @expected = {}
    end

    # Expects one call of `name`, with arguments that match `args` or satisfy the block, and makes it return `result`.
    def expect(name, result, args = [], **options, &check)
      raise ArgumentError, "args must be an array" unless Array === args

      (@expected[name.to_sym] ||= []) << Call.new(result, args, options, check)
      self
    end

    # Raises MockExpectationError unless every expected call was made.
    def verify
      name, calls = @expected.find { |_, waiting| waiting.any? }
      raise MockExpectationError, "Expected #{name}(#{calls.first.args.inspect[1..-2]}) => #{calls.first.result.inspect}" if name

      true
    end

    private

    def respond_to_missing?(name, _include_all) = @expected.key?(name)

    def method_missing(name, *args, **options, &)
      calls = @expected.fetch(name) { raise NoMethodError, "unmocked method #{name.inspect}, expected one of #{@expected.keys.sort}" }
      call = calls.shift or raise MockExpectationError, "No more expects available for #{name.inspect}: #{args}"
      return call.result if call.check ? call.check.call(*args, **options, &) : accepts?(name, call, args, options)

      raise MockExpectationError, "mocked method #{name.inspect} called with unexpected arguments #{args}"
    end

    def accepts?(name, call, args, options)
      raise ArgumentError, "mocked method #{name.inspect} expects #{call.args.size} arguments, got #{args}" if call.args.size != args.size

      pairs = call.args.zip(args) + call.options.map { |key, wanted| [wanted, options[key]] }
      call.options.keys.sort == options.keys.sort && pairs.all? { |wanted, given| wanted === given || wanted == given }
    end
  end

  module Assertions
    # Fails unless every call that the mock expected was made.
    def assert_mock(mock)
      assert mock.verify
    rescue MockExpectationError => e
      flunk e.message
    end
  end
end

class Object
  # While the block runs, makes a method return `value`, or what `value` gives if it can be called.
  def stub(name, value, *block_args)
    original = singleton_class.instance_method(name) if singleton_class.method_defined?(name, false)
    define_singleton_method(name) do |*args, **options, &block|
      next value.call(*args, **options, &block) if value.respond_to?(:call)

      block&.call(*block_args)
      value
    end
    yield self
  ensure
    original ? define_singleton_method(name, original) : singleton_class.remove_method(name)
  end
end
