# frozen_string_literal: true

class Logger
  # The levels, from least to most serious.
  module Severity
    DEBUG, INFO, WARN, ERROR, FATAL, UNKNOWN = *0..5

    # Returns the level for a number or a name.
    def self.coerce(level)
      return level if level.is_a?(Integer)

      %w[debug info warn error fatal unknown].index(level.to_s.downcase) || raise(ArgumentError, "invalid log level: #{level}")
    end
  end
end
