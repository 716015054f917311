# frozen_string_literal: true

# Defines methods that pass their calls on to another object.
#
#   class Shelf
#     extend Forwardable
#     def_delegators :@books, :size, :first
#     def initialize = @books = ["Tides"]
#   end
#   Shelf.new.first  # => "Tides"
module Forwardable
  VERSION = "1.4.0"

  # Defines `name` in `target`, to call `method` on what `accessor` gives. The accessor is a method's name, or any expression.
  def self.define(target, accessor, method, name)
    accessor = accessor.to_s
    is_method = target.method_defined?(accessor) || target.private_method_defined?(accessor)
    receiver = is_method ? "__send__(#{accessor.to_sym.inspect})" : "(#{accessor})"
    call = "_target.__send__(#{method.to_sym.inspect}, ...)"
    # A plain call is quicker, but cannot reach a private method.
    call = "defined?(_target.#{method}) ? _target.#{method}(...) : #{call}" if method.match?(/\A[[:alpha:]_]\w*[?!]?\z/)
    place = caller_locations.find { it.path != __FILE__ }
    target.module_eval("def #{name}(...); _target = #{receiver}; #{call}; end", place.path, place.lineno)
    name.to_sym
  end

  # Those of `methods` that may be delegated. Every object needs its own `__send__` and `__id__`.
  def self.delegable(methods) = methods.reject { %w[__send__ __id__].include?(it.to_s) }
  private_class_method :delegable

  # Defines `name`, which calls `method` on what `accessor` gives.
  def def_instance_delegator(accessor, method, name = method)
    Forwardable.define(is_a?(Module) ? self : singleton_class, accessor, method, name)
  end

  # Defines each of `methods`, to call the same method on what `accessor` gives.
  def def_instance_delegators(accessor, *methods)
    Forwardable.__send__(:delegable, methods).each { def_instance_delegator(accessor, it) }
  end

  # Takes a hash from methods, or arrays of them, to accessors.
  def instance_delegate(accessors)
    accessors.each { |methods, accessor| def_instance_delegators(accessor, *methods) }
  end

  alias def_delegator def_instance_delegator
  alias def_delegators def_instance_delegators
  alias delegate instance_delegate
end

# Like Forwardable, for the methods of the one object that is extended with it.
module SingleForwardable
  # Defines `name`, which calls `method` on what `accessor` gives.
  def def_single_delegator(accessor, method, name = method)
    Forwardable.define(singleton_class, accessor, method, name)
  end

  # Defines each of `methods`, to call the same method on what `accessor` gives.
  def def_single_delegators(accessor, *methods)
    Forwardable.__send__(:delegable, methods).each { def_single_delegator(accessor, it) }
  end

  # Takes a hash from methods, or arrays of them, to accessors.
  def single_delegate(accessors)
    accessors.each { |methods, accessor| def_single_delegators(accessor, *methods) }
  end

  alias def_delegator def_single_delegator
  alias def_delegators def_single_delegators
  alias delegate single_delegate
end
