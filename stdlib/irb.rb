# frozen_string_literal: true

# Stands for Ruby's REPL. rbsub's own is built in, so `binding.irb` works without this file.
module IRB
  # Opens the REPL at the top level.
  def self.start(_path = nil) = TOPLEVEL_BINDING.irb
end
