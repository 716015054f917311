# frozen_string_literal: true

require "delegate"

# Passes calls on to an object without keeping it alive.
class WeakRef < Delegator
  VERSION = "0.1.4"

  # The object has been freed.
  class RefError < StandardError; end

  TARGETS = ::ObjectSpace::WeakMap.new
  private_constant :TARGETS

  # Returns whether the object still exists.
  def weakref_alive? = TARGETS.key?(self)

  # Returns the object, or raises RefError.
  def __getobj__ = weakref_alive? ? TARGETS[self] : ::Kernel.raise(RefError, "Invalid Reference - probably recycled")

  # Changes the object.
  def __setobj__(object) = TARGETS[self] = object
end
