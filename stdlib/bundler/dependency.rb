# frozen_string_literal: true

require "bundler"

module Bundler
  # One `gem` line of a Gemfile.
  class Dependency < Gem::Dependency
    # Its groups and platforms, and the features for `Bundler.require`, which are nil if the Gemfile does not say.
    attr_reader :groups, :platforms, :autorequire

    # Its `path:` as a whole path, and whether it comes from a git repository.
    attr_reader :path, :git

    # Takes the options of a `gem` line.
    def initialize(name, requirements, options = {})
      super(name, *requirements)
      @groups = Array(options[:groups] || :default).map(&:to_sym)
      @platforms = Array(options[:platforms]).map(&:to_sym)
      @autorequire = Array(options[:require] || []) unless options[:require].nil?
      @path, @git = options.values_at(:path, :git)
      @is_wanted = options.fetch(:wanted, true)
    end

    # Returns whether it is for this interpreter, which counts as `ruby` and as `mri`.
    def current_platform?
      platforms.empty? || platforms.any? { %w[ruby mri].include?(it.to_s.delete_suffix("_#{RUBY_VERSION.split(".").first(2).join}")) }
    end

    # Returns whether its platforms and conditions let it be used here.
    def should_include? = @is_wanted && current_platform?

    # Requires what `Bundler.require` does for it.
    def require_files
      return autorequire.each { Kernel.require(it == true ? name : it) } if autorequire

      [name, name.tr("-", "/")].uniq.any? { require_if_there(it) }
    end

    private

    # A gem need not have a file of its own name.
    def require_if_there(feature)
      Kernel.require(feature)
      true
    rescue LoadError => error
      raise if error.path != feature || error.message.include?("C extension")
    end
  end
end
