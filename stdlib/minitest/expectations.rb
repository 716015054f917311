# frozen_string_literal: true

require "minitest"

class Module
  # Defines the expectation `name` from an assertion. The value under test becomes the assertion's second argument, or
  # its first if `position` is true, or its block if that is `:block`.
  def infect_an_assertion(assertion, name, position = false)
    Minitest::Expectations.define_method(name) do |*arguments|
      next ctx.__send__(assertion, *arguments, &target) if position == :block

      ctx.__send__(assertion, *arguments.insert(position ? 0 : 1, target))
    end
    Minitest::Expectations.__send__(:ruby2_keywords, name)
  end
end

module Minitest
  # The `must_` and `wont_` methods of an Expectation.
  module Expectations
    second = {equal: :equal, match: :match, be_same_as: :same, be_instance_of: :instance_of, be_kind_of: :kind_of,
              be_close_to: :in_delta, be_within_delta: :in_delta, be_within_epsilon: :in_epsilon}
    first = {be_nil: :nil, be_empty: :empty, include: :includes, respond_to: :respond_to, be: :operator}

    {must: :assert, wont: :refute}.each do |verb, prefix|
      second.each { |name, assertion| infect_an_assertion("#{prefix}_#{assertion}", "#{verb}_#{name}") }
      first.each { |name, assertion| infect_an_assertion("#{prefix}_#{assertion}", "#{verb}_#{name}", true) }
      infect_an_assertion("#{prefix}_path_exists", "path_#{verb}_exist", true)
      infect_an_assertion("#{prefix}_pattern", "#{verb}_pattern_match", :block)
    end

    {raise: :raises, throw: :throws, output: :output, be_silent: :silent}.each do |name, assertion|
      infect_an_assertion("assert_#{assertion}", "must_#{name}", :block)
    end
  end
end
