# frozen_string_literal: true

require "bundler"

module Bundler
  # The methods that a Gemfile calls.
  class Dsl
    # Each Dependency so far, and the groups that are left out unless they are asked for.
    attr_reader :dependencies, :optional_groups

    def initialize
      @dependencies = []
      @optional_groups = []
      @git_sources = %i[git github gist bitbucket gitlab]
      @defaults = {groups: [], platforms: []}
      @folder = Dir.pwd
    end

    # Runs a Gemfile. Paths in it start at its own folder.
    def eval_gemfile(path, contents = nil)
      outer = @folder
      file = File.expand_path(path, outer)
      raise GemfileNotFound, "#{file} not found" unless contents || File.file?(file)

      @folder = File.dirname(file)
      instance_eval(contents || File.read(file, encoding: Encoding::UTF_8), file, 1)
    ensure
      @folder = outer
    end

    # Names a gem that the project needs.
    def gem(name, *requirements)
      options = requirements.last.is_a?(Hash) ? requirements.pop.transform_keys(&:to_sym) : {}
      groups = [*@defaults[:groups], *options[:group], *options[:groups]]
      settled = {
        groups: (groups unless groups.empty?),
        platforms: [*@defaults[:platforms], *options[:platform], *options[:platforms]],
        path: options[:path] ? File.expand_path(options[:path], @folder) : @defaults[:path],
        git: @defaults[:git] || options.values_at(*@git_sources).any?,
        wanted: @defaults.fetch(:wanted, true) && holds?(options.fetch(:install_if, true)),
        require: options[:require]
      }
      dependencies << Dependency.new(name, requirements, settled)
    end

    # Names the gem whose `.gemspec` is in a folder, with its development dependencies.
    def gemspec(options = {})
      folder = File.expand_path(options[:path] || ".", @folder)
      specs = Dir.glob("{,*}.gemspec", base: folder).map { Bundler.load_gemspec(File.join(folder, it)) }.uniq(&:name)
      specs.select! { it.name == options[:name] } if options[:name]
      raise GemfileError, "There are no gemspecs at #{folder}" if specs.empty?
      raise GemfileError, "There are several gemspecs at #{folder}. Choose one with the :name option" if specs.size > 1

      gem specs.first.name, path: folder
      group options[:development_group] || :development do
        specs.first.development_dependencies.each { gem it.name, *it.requirements_list }
      end
    end

    # Puts the gems of the block in groups.
    def group(*names, optional: false, &)
      optional_groups.concat(names.flatten.map(&:to_sym)) if optional
      with(groups: @defaults[:groups] + names.flatten, &)
    end

    # Limits the gems of the block to some platforms.
    def platforms(*names, &) = with(platforms: @defaults[:platforms] + names.flatten, &)
    alias platform platforms

    # Uses the gems of the block only if every condition holds.
    def install_if(*conditions, &) = with(wanted: @defaults.fetch(:wanted, true) && conditions.all? { holds?(it) }, &)

    # Uses the gems of the block only if a variable is set, or if variables match the values of a Hash.
    def env(wanted, &) = install_if(wanted.is_a?(Hash) ? wanted.all? { |name, value| value === ENV[name.to_s] } : ENV[wanted.to_s], &)

    # Says that the gems of the block are in a folder.
    def path(folder, **, &) = with(path: File.expand_path(folder, @folder), &)

    # Says that the gems of the block are in a repository. The lock says which commit.
    def git(_repository, **, &) = with(git: true, &)
    alias github git

    # Names an option that stands for a repository.
    def git_source(name) = @git_sources << name.to_sym

    # Runs any block. Where gems are downloaded from does not matter here.
    def source(*, **, &) = with(&)

    # Does nothing, so that a project that names its Ruby still runs.
    def ruby(*, **) = nil

    # Does nothing, since plugins only take part in installing.
    def plugin(*, **) = nil

    # Names the lock, if it is not beside the Gemfile.
    def lockfile(path = nil) = path ? @lockfile = File.expand_path(path, @folder) : @lockfile

    # Returns the name that errors use for it.
    def inspect = "Gemfile"

    private

    def holds?(condition) = condition.respond_to?(:call) ? condition.call : condition

    def with(**defaults)
      outer = @defaults
      @defaults = outer.merge(defaults)
      yield if block_given?
    ensure
      @defaults = outer
    end
  end
end
