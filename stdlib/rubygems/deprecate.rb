# frozen_string_literal: true

require "rubygems"

module Gem
  # Lets a class that is extended with it mark methods as on their way out.
  module Deprecate
    class << self
      # Whether the warnings are off.
      attr_accessor :skip

      # Turns the warnings off while the block runs.
      def skip_during
        before = skip
        self.skip = true
        yield
      ensure
        self.skip = before
      end
    end

    # Makes a method warn, naming its replacement or `:none`, and the month after which it may go.
    def deprecate(name, replacement, year, month)
      original = instance_method(name)
      advice = replacement == :none ? " with no replacement" : "; use #{replacement} instead"
      define_method(name) do |*arguments, **options, &block|
        target = is_a?(Module) ? "#{self}." : "#{self.class}#"
        unless Deprecate.skip
          warn format("NOTE: %s is deprecated%s. It will be removed on or after %04d-%02d.", "#{target}#{name}", advice, year, month),
               "#{target}#{name} called from #{caller(1, 1).first[/.*?:\d+/]}."
        end
        original.bind_call(self, *arguments, **options, &block)
      end
    end
  end
end
