# frozen_string_literal: true

module Bundler
  # The superclass of Bundler's errors.
  class BundlerError < StandardError
    # Returns the exit status that `bundle` has for it.
    def status_code = 1
  end

  {GemfileError: 4, GemNotFound: 7, GemfileNotFound: 10, GitError: 11, PathError: 13, GemspecError: 14, ProductionError: 16,
   LockfileError: 20, GemfileLockNotFound: 22}.each do |name, status|
    const_set(name, Class.new(BundlerError) { define_method(:status_code) { status } })
  end
end
