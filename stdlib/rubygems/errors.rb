# frozen_string_literal: true

module Gem
  # The superclass of errors that are not about loading.
  class Exception < RuntimeError; end

  # No gem has the executable that was asked for.
  class GemNotFoundException < Exception; end

  # A gem cannot be activated.
  class LoadError < ::LoadError
    # The gem's name, and the Requirement on its version.
    attr_accessor :name, :requirement
  end

  # No version of a gem is installed.
  class MissingSpecError < LoadError; end

  # A gem is installed, but not in a version that would do.
  class MissingSpecVersionError < MissingSpecError; end

  # A gem needs another version of one that is already active.
  class ConflictError < LoadError; end
end
