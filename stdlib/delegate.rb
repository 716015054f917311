# frozen_string_literal: true

# The base of objects that pass every method they lack on to another, which `__getobj__` returns.
class Delegator < BasicObject
  # Kernel's methods are kept, except those that should describe the target and the functions, which a target may have too.
  basics = ::Kernel.dup
  basics.undef_method(:to_s, :inspect, :!~, :===, :<=>, :hash)
  basics.undef_method(*basics.private_instance_methods.grep_v(/\A(__|initialize_|respond_to_missing|block_given|instance_variables_to)/))
  include basics

  RESPONDS = ::Kernel.instance_method(:respond_to?)
  private_constant :RESPONDS

  # Looks for constants at the top level, as other classes do.
  def self.const_missing(name) = ::Object.const_get(name)

  # Returns the methods that a delegator has of its own.
  def self.public_api = ::Delegator.public_instance_methods

  # Delegates to `object`.
  def initialize(object) = __setobj__(object)

  # Returns the target. A subclass must define it.
  def __getobj__ = ::Kernel.raise(::NotImplementedError, "need to define '__getobj__'")

  # Changes the target. A subclass must define it.
  def __setobj__(_object) = ::Kernel.raise(::NotImplementedError, "need to define '__setobj__'")

  # Calls the target's method, or failing that one of Kernel's functions.
  ruby2_keywords def method_missing(name, *args, &block)
    is_set = true
    target = __getobj__ { is_set = false }
    if is_set && target_responds?(target, name, false)
      target.__send__(name, *args, &block)
    elsif ::Kernel.method_defined?(name) || ::Kernel.private_method_defined?(name)
      ::Kernel.instance_method(name).bind_call(self, *args, &block)
    else
      super
    end
  end

  # Returns the methods of the delegator and of its target.
  def methods(all = true) = __getobj__.methods(all) | super

  # Returns the public methods of the delegator and of its target.
  def public_methods(all = true) = __getobj__.public_methods(all) | super

  # Returns the protected methods of the delegator and of its target.
  def protected_methods(all = true) = __getobj__.protected_methods(all) | super

  # Compares the target with `other`.
  def ==(other) = other.equal?(self) || __getobj__ == other

  # Compares the target with `other`.
  def !=(other)
    !other.equal?(self) && __getobj__ != other
  end

  # Compares the target with `other`, as a hash does.
  def eql?(other) = other.equal?(self) || other.eql?(__getobj__)

  # Negates the target.
  def ! = !__getobj__

  # Freezes the target as well.
  def freeze
    __getobj__.freeze
    super
  end

  # Gives Marshal the target and the other instance variables.
  def marshal_dump
    names = instance_variables.grep_v(/\A@delegate_/)
    [:__v2__, names, names.map { instance_variable_get(it) }, __getobj__]
  end

  # Restores what `marshal_dump` gave.
  def marshal_load(data)
    version, names, values, target = data
    return __setobj__(data) unless version == :__v2__

    names.zip(values) { |name, value| instance_variable_set(name, value) }
    __setobj__(target)
  end

  private

  def respond_to_missing?(name, include_private)
    target = __getobj__ { return false }
    return true if target_responds?(target, name, false)

    if include_private && target_responds?(target, name, true)
      ::Kernel.warn "delegator does not forward private method ##{name}", uplevel: 3
    end
    false
  end

  def target_responds?(target, name, include_private)
    return target.respond_to?(name, include_private) if ::Object === target || RESPONDS.bind_call(target, :respond_to?)

    RESPONDS.bind_call(target, name, include_private)
  end

  def initialize_clone(original, freeze: nil) = __setobj__(original.__getobj__.clone(freeze:))

  def initialize_dup(original) = __setobj__(original.__getobj__.dup)
end

# Wraps an object, and passes on every method that the wrapper lacks.
#
#   class Shouting < SimpleDelegator
#     def to_s = super.upcase
#   end
#   [Shouting.new(:hey).to_s, Shouting.new(:hey).size]  # => ["HEY", 3]
class SimpleDelegator < Delegator
  # Returns the target.
  def __getobj__
    return @delegate_sd_obj if defined?(@delegate_sd_obj)

    block_given? ? yield : ::Kernel.raise(::ArgumentError, "not delegated")
  end

  # Changes the target.
  def __setobj__(object)
    ::Kernel.raise ::ArgumentError, "cannot delegate to self" if equal?(object)

    @delegate_sd_obj = object
  end
end

# Returns a class to inherit from, which has the methods of `model` and passes each on to the object given to `new`.
def DelegateClass(model, &body)
  klass = Class.new(Delegator)
  %i[__getobj__ __setobj__].each do |name|
    klass.define_method(name) { |*args, &block| DelegateClassSupport.public_send(name, self, *args, &block) }
  end
  DelegateClassSupport.copy_interface(klass, model)
  klass.class_eval(&body) if body
  klass
end

# The parts of the classes that DelegateClass makes.
module DelegateClassSupport
  def self.__getobj__(wrapper)
    return wrapper.instance_variable_get(:@delegate_dc_obj) if wrapper.instance_variable_defined?(:@delegate_dc_obj)

    block_given? ? yield : raise(ArgumentError, "not delegated")
  end

  def self.__setobj__(wrapper, object)
    raise ArgumentError, "cannot delegate to self" if wrapper.equal?(object)

    wrapper.instance_variable_set(:@delegate_dc_obj, object)
  end

  def self.copy_interface(klass, model)
    own = Delegator.public_api + %i[to_s inspect =~ !~ ===]
    (model.instance_methods - own).each do |name|
      klass.define_method(name) { |*args, **options, &block| __getobj__.__send__(name, *args, **options, &block) }
    end
    klass.send(:protected, *(model.protected_instance_methods - own)) if (model.protected_instance_methods - own).any?
    %i[instance_methods public_instance_methods protected_instance_methods].each do |list|
      klass.define_singleton_method(list) { |all = true| super(all) | model.send(list) }
    end
    %i[instance_method public_instance_method].each do |find|
      klass.define_singleton_method(find) { |name| method_defined?(name) || !model.method_defined?(name) ? super(name) : model.send(find, name) }
    end
  end
end
