# frozen_string_literal: true

require "psych"

module Kernel
  private

  # Prints the objects as YAML.
  def y(*objects) = puts(Psych.dump_stream(*objects))
end
