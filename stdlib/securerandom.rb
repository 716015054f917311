# frozen_string_literal: true

require "random/formatter"

# Unpredictable numbers and text from the operating system, fit for keys and tokens.
#
#   SecureRandom.hex(8).size  # => 16
module SecureRandom
  VERSION = "0.4.1"

  extend Random::Formatter

  # Returns a binary string of `count` unpredictable bytes.
  def self.bytes(count) = gen_random(count)

  # The source of every other method's bytes.
  def self.gen_random(count) = Random.urandom(count)
end
