# frozen_string_literal: true

require "rubygems"

module Gem
  # What a `.gemspec` file says about a gem. The class is Enumerable over the installed gems.
  #
  #   Gem::Specification.new { |spec| spec.name, spec.version = "tool", "1.2" }.full_name  # => "tool-1.2"
  class Specification
    extend Enumerable

    LISTS = %i[authors cert_chain dependencies executables extensions extra_rdoc_files files licenses rdoc_options
               requirements test_files].freeze
    private_constant :LISTS

    class << self
      # Runs a `.gemspec` file and returns its Specification, or nil if it has none.
      def load(file)
        return unless File.file?(file)

        spec = eval(File.read(file, encoding: Encoding::UTF_8), TOPLEVEL_BINDING.dup, File.expand_path(file))
        spec.tap { it.loaded_from = File.expand_path(file) } if spec.is_a?(Specification)
      rescue StandardError, ScriptError => error
        warn "Invalid gemspec in [#{file}]: #{error.message}"
      end

      # Yields each installed gem.
      def each(&) = Installed.all.map(&:to_spec).each(&)

      # Returns the installed gems.
      def stubs = to_a

      # Returns the newest version of each installed gem.
      def latest_specs(_prerelease = false) = group_by(&:name).map { |_, specs| Activation.best_first(specs).first }

      # Returns the best installed version of a gem, or raises Gem::MissingSpecError.
      def find_by_name(name, *requirements) = Dependency.new(name, *requirements).to_spec

      # Returns every installed version of a gem that meets the requirements.
      def find_all_by_name(name, *requirements) = Dependency.new(name, *requirements).matching_specs

      # Returns the best gem that has a file for `require`, or nil.
      def find_by_path(feature) = Activation.best_first(Installed.holding(feature).map(&:to_spec)).first

      # Looks for gems again.
      def reset = Gem.clear_paths
    end

    # What the gem is, who made it, and what made the file.
    attr_accessor :name, :summary, :description, :email, :homepage, :metadata, :post_install_message, :bindir, :autorequire,
                  :signing_key, :rubygems_version, :specification_version, :installed_by_version, :original_platform

    # The path of the `.gemspec` file.
    attr_accessor :loaded_from

    # Each of these is converted when it is set.
    attr_reader :version, :platform, :require_paths, :required_ruby_version, :required_rubygems_version

    # Sets the folder that has the gem's files, and the day of its release.
    attr_writer :full_gem_path, :date

    LISTS.each do |list|
      define_method(list) { @lists[list] ||= [] }
      define_method(:"#{list}=") { @lists[list] = Array(it).flatten.compact }
    end

    {author: :authors, executable: :executables, license: :licenses, require_path: :require_paths, test_file: :test_files}.each do |one, list|
      define_method(one) { public_send(list).first }
      define_method(:"#{one}=") { public_send(:"#{list}=", [it]) }
    end

    # Yields itself to be filled in.
    def initialize(name = nil, version = nil)
      @lists = {}
      @name = name
      @metadata = {}
      @bindir = "bin"
      @platform = Platform::RUBY
      @require_paths = ["lib"]
      @required_ruby_version = @required_rubygems_version = Requirement.default
      @specification_version = 4
      self.version = version
      yield self if block_given?
    end

    # Sets the version.
    def version=(version)
      @version = Version.create(version)
    end

    # Sets the platform.
    def platform=(platform)
      @platform = platform.is_a?(Platform) ? platform : Platform.new(platform)
    end

    # Sets the folders that go on the load path.
    def require_paths=(paths)
      @require_paths = Array(paths)
    end

    # Sets the versions of Ruby that it runs on.
    def required_ruby_version=(requirement)
      @required_ruby_version = Requirement.create(requirement)
    end

    # Sets the versions of RubyGems that can install it.
    def required_rubygems_version=(requirement)
      @required_rubygems_version = Requirement.create(requirement)
    end

    # Returns the day of its release.
    def date = @date.is_a?(String) ? Time.utc(*@date.scan(/\d+/).first(3)) : @date || Time.now.utc.then { Time.utc(it.year, it.month, it.day) }

    # Adds a gem that it needs in order to run.
    def add_dependency(name, *requirements) = dependencies << Dependency.new(name.to_s, *requirements, :runtime)
    alias add_runtime_dependency add_dependency

    # Adds a gem that only its developers need.
    def add_development_dependency(name, *requirements) = dependencies << Dependency.new(name.to_s, *requirements, :development)

    # Returns the gems that it needs in order to run.
    def runtime_dependencies = dependencies.select(&:runtime?)

    # Returns the gems that only its developers need.
    def development_dependencies = dependencies.reject(&:runtime?)

    # Returns the name, the version, and any platform.
    def full_name = [name, version, *(platform.to_s unless platform == Platform::RUBY)].join("-")

    # Returns the folder that has the gem's files.
    def full_gem_path = @full_gem_path || (loaded_from ? File.dirname(loaded_from) : File.join(Gem.dir, "gems", full_name))
    alias gem_dir full_gem_path

    # Returns the folder that has it among its gems.
    def base_dir = File.dirname(full_gem_path, 2)

    # Returns the whole paths of the folders that go on the load path.
    def full_require_paths = require_paths.map { File.expand_path(it, full_gem_path) }

    # Returns the folder of its executables.
    def bin_dir = File.join(gem_dir, bindir)

    # Returns the path of one of its executables.
    def bin_file(name) = File.join(bin_dir, name)

    # Returns the folder of its data.
    def datadir = File.join(gem_dir, "data", name)

    # Returns whether it has a file for `require`.
    def contains_requirable_file?(feature) = full_require_paths.product(["", ".rb"]).any? { |folder, ending| File.file?("#{folder}/#{feature}#{ending}") }

    # Puts it on the load path with its dependencies, and returns whether it was not there before.
    def activate = Activation.activate(self)

    # Returns whether it is on the load path.
    def activated? = Gem.loaded_specs[name] == self

    # Returns false: Ruby's default gems are embedded libraries here.
    def default_gem? = false

    # Returns itself.
    def to_spec = self

    # Returns whether the two have the same name, version and platform.
    def ==(other) = other.is_a?(Specification) && full_name == other.full_name
    alias eql? ==

    # Returns a hash code that agrees with `==`.
    def hash = full_name.hash

    # Orders by name, and then by version.
    def <=>(other) = [name, version] <=> [other.name, other.version]

    # Returns the class, the name and the version.
    def to_s = "#<#{self.class} name=#{name} version=#{version}>"
    alias inspect to_s
  end
end
