# frozen_string_literal: true

require "rubygems"
require "rake/packagetask"

module Gem
  # Lets a Rakefile that packages a gem load. Its `gem` task stops with a message, since rbsub builds no gems.
  class PackageTask < Rake::PackageTask
    # The Specification of the gem.
    attr_accessor :gem_spec

    # Defines the tasks, after yielding itself to be set up.
    def initialize(gem_spec)
      @gem_spec = gem_spec
      init(gem_spec.name, gem_spec.version)
      package_files.include(gem_spec.files)
      yield self if block_given?
      define if block_given?
    end

    # Defines the tasks.
    def define
      super
      desc "Build the gem file #{gem_spec.full_name}.gem"
      task(:gem) { abort "rbsub does not build gems. Run `rake gem` with Ruby." }
      task package: :gem
    end
  end
end
