# frozen_string_literal: true

module Psych
  # The superclass of the library's errors.
  class Exception < ::RuntimeError; end

  # An alias that cannot be followed.
  class BadAlias < Exception; end

  # An alias in text that was loaded without `aliases: true`.
  class AliasesNotEnabled < BadAlias
    def initialize
      super("Alias parsing was not enabled. To enable it, pass `aliases: true` to `Psych::load` or `Psych::safe_load`.")
    end
  end

  # An alias with no anchor.
  class AnchorNotDefined < BadAlias
    def initialize(name) = super("An alias referenced an unknown anchor: #{name}")
  end

  # An object of a class that was not permitted.
  class DisallowedClass < Exception
    def initialize(action, name) = super("Tried to #{action} unspecified class: #{name}")
  end

  # Text that is not YAML.
  class SyntaxError < Exception
    # Where the fault is, what it is, and what was being read.
    attr_reader :file, :line, :column, :offset, :problem, :context

    def initialize(file, line, column, offset, problem, context)
      @file = file
      @line = line
      @column = column
      @offset = offset
      @problem = problem
      @context = context
      super("(#{file || "<unknown>"}): #{[problem, *context].join(" ")} at line #{line} column #{column}")
    end
  end
end
