# frozen_string_literal: true

# Interrupts a block that runs for too long.
module Timeout
  VERSION = "0.6.0"

  # What is raised inside the block. It is not a StandardError, so an ordinary `rescue` there lets it pass.
  class ExitException < Exception; end

  # What `timeout` raises.
  class Error < RuntimeError; end

  module_function

  # Returns the block's value, or raises once it has run for `seconds`. Nil or 0 means no limit.
  #
  #   Timeout.timeout(5) { :done }  # => :done
  def timeout(seconds, klass = nil, message = nil)
    return yield(seconds) if seconds.nil? || seconds.zero?
    raise ArgumentError, "Timeout sec must be a non-negative number" if seconds.negative?

    message ||= "execution expired"
    signal = (klass || ExitException).new(message)
    begin
      alarm = Thread.new(Thread.current) { |target| sleep(seconds) && target.raise(signal) }
      yield seconds
    ensure
      alarm&.kill&.join
    end
  rescue ExitException => e
    e.equal?(signal) ? raise(Error, message, e.backtrace, cause: e) : raise
  end
end
