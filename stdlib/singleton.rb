# frozen_string_literal: true

# Gives a class exactly one instance, which `instance` returns.
#
#   class Settings
#     include Singleton
#   end
#   Settings.instance.equal?(Settings.instance)  # => true
module Singleton
  VERSION = "0.3.0"

  # What a class gains by including Singleton.
  module SingletonClassMethods
    # Returns the one instance, which is made on first use.
    def instance
      @singleton__instance__ || @singleton__mutex__.synchronize { @singleton__instance__ ||= new }
    end

    # Returns a copy of the class, with an instance of its own.
    def clone = Singleton.__init__(super)

    # Makes Marshal load the one instance.
    def _load(_data) = instance

    private

    def inherited(subclass)
      super
      Singleton.__init__(subclass)
    end
  end

  class << self
    # Prepares a class that has no instance yet.
    def __init__(klass)
      klass.instance_variable_set(:@singleton__instance__, nil)
      klass.instance_variable_set(:@singleton__mutex__, Thread::Mutex.new)
      klass
    end

    private

    undef_method :extend_object

    def append_features(target)
      raise TypeError, "Inclusion of the OO-Singleton module in module #{target}" unless target.is_a?(Class)

      super
    end

    def included(klass)
      klass.private_class_method :new, :allocate
      __init__(klass.extend(SingletonClassMethods))
    end
  end

  # Raises TypeError.
  def clone = raise(TypeError, "can't clone instance of singleton #{self.class}")

  # Raises TypeError.
  def dup = raise(TypeError, "can't dup instance of singleton #{self.class}")

  # Makes Marshal store no state.
  def _dump(_depth = -1) = +""
end
