# frozen_string_literal: true

require "rubygems"
require "ripper"

module Gem
  # What an installed gem gets if it uses RubyVM without asking whether there is one.
  module RubyVM
    # Source that is known to be valid. There are no instructions to look at.
    class InstructionSequence
      class << self
        alias compile new

        # No option changes what a program does, so these are only kept.
        attr_accessor :compile_option
      end

      def initialize(source, file = "<compiled>", _path = nil, line = 1, _options = nil)
        @source = source.respond_to?(:read) ? source.read : source
        @place = [file || "<compiled>", line || 1]
        Ripper.lex(@source, raise_errors: true)
      end

      def eval = Kernel.eval(@source, TOPLEVEL_BINDING.dup, *@place)
    end
  end
end
