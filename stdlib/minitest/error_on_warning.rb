# frozen_string_literal: true

require "minitest"

module Minitest
  # Makes a warning fail the test that causes it.
  module ErrorOnWarning
    # Raises UnexpectedWarning.
    def warn(message, category: nil) = raise(UnexpectedWarning, category ? "[#{category}] #{message}" : message)

    Warning.singleton_class.prepend(self)
  end
end
