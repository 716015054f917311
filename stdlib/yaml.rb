# frozen_string_literal: true

require "psych"

# Reads and writes YAML. It is another name for Psych.
YAML = Psych

module Psych
  LOADER_VERSION = "0.4.0"
end
