# frozen_string_literal: true

require "bundler"
require "rake"

module Bundler
  # Lets the Rakefile of a gem load. Its tasks stop with a message, since rbsub builds no gems.
  class GemHelper
    include Rake::DSL

    class << self
      # The helper whose tasks were defined last, and what the names of release tags start with.
      attr_accessor :instance, :tag_prefix

      # Defines `build`, `install` and `release`.
      def install_tasks(options = {}) = new(options[:dir], options[:name]).install

      # Returns the gem's Specification.
      def gemspec = instance&.gemspec
    end

    # Takes the gem's folder and name.
    def initialize(folder = nil, name = nil)
      @folder = File.expand_path(folder || ".")
      @name = name || "*"
    end

    # Returns the gem's Specification.
    def gemspec = Bundler.load_gemspec(File.join(@folder, Dir.glob("#{@name}.gemspec", base: @folder).first || "#{@name}.gemspec"))

    # Defines the tasks.
    def install
      %w[build build:checksum install install:local release].each do |name|
        task(name) { abort "rbsub does not build gems. Run `rake #{name}` with Ruby." }
      end
      GemHelper.instance = self
    end
  end
end
