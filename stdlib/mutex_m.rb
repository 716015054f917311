# frozen_string_literal: true

# Makes an object its own Mutex, by `include` or `extend`.
module Mutex_m
  def self.extend_object(object) = super.tap { it.__send__(:mu_initialize) }

  { synchronize: :mu_synchronize, locked?: :mu_locked?, try_lock: :mu_try_lock, lock: :mu_lock, unlock: :mu_unlock }.each do |name, prefixed|
    define_method(name) { |&block| @_mutex.public_send(name, &block) }
    alias_method prefixed, name
  end

  # Gives the lock up while sleeping.
  def sleep(timeout = nil) = @_mutex.sleep(timeout)

  private

  def initialize(...)
    mu_initialize
    super
  end

  def mu_initialize = @_mutex = Thread::Mutex.new
end
