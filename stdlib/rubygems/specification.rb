# frozen_string_literal: true

require "rubygems"

module Gem
  # What a `.gemspec` file says about a gem. The class is Enumerable over the installed gems.
  #
  #   Gem::Specification.new { |spec| spec.name, spec.version = "tool", "1.2" }.full_name  # => "tool-1.2"
  class Specification
    extend Enumerable

    LISTS = %i[authors cert_chain dependencies executables extra_rdoc_files files licenses rdoc_options requirements test_files].freeze
    VALUES = %i[summary description email homepage metadata post_install_message bindir autorequire signing_key rubygems_version
                specification_version installed_by_version original_platform required_ruby_version required_rubygems_version
                rubyforge_project has_rdoc default_executable].freeze
    private_constant :LISTS, :VALUES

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
      def each(&) = Installed.all.each(&)

      # Returns the installed gems.
      def stubs = to_a

      # Returns the newest version of each installed gem.
      def latest_specs(_prerelease = false) = group_by(&:name).map { |_, specs| Activation.best_first(specs).first }

      # Returns the best installed version of a gem, or raises Gem::MissingSpecError.
      def find_by_name(name, *requirements) = Dependency.new(name, *requirements).to_spec

      # Returns every installed version of a gem that meets the requirements.
      def find_all_by_name(name, *requirements) = Dependency.new(name, *requirements).matching_specs

      # Returns the best gem that has a file for `require`, or nil.
      def find_by_path(feature) = Activation.best_first(Installed.holding(feature)).first

      # Returns the folders of the installed gems' `.gemspec` files.
      def dirs = Gem.path.map { File.join(it, "specifications") }

      # Looks for gems again.
      def reset = Gem.clear_paths
    end

    # Its name, and the path of its `.gemspec` file.
    attr_accessor :name, :loaded_from

    # Each of these is converted when it is set.
    attr_reader :version, :platform, :require_paths, :extensions

    # Sets the folder that has the gem's files.
    attr_writer :full_gem_path

    VALUES.each do |field|
      define_method(field) { details[field] }
      define_method(:"#{field}=") { details[field] = field.start_with?("required_") ? Requirement.create(it) : it }
    end

    LISTS.each do |list|
      define_method(list) { details[list] ||= [] }
      define_method(:"#{list}=") { details[list] = Array(it).flatten.compact }
    end

    {author: :authors, executable: :executables, license: :licenses, require_path: :require_paths, test_file: :test_files}.each do |one, list|
      define_method(one) { public_send(list).first }
      define_method(:"#{one}=") { public_send(:"#{list}=", [it]) }
    end

    # Yields itself to be filled in.
    def initialize(name = nil, version = nil)
      @name = name
      @platform = Platform::RUBY
      @require_paths = ["lib"]
      @extensions = []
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

    # Sets the scripts that build its C extensions.
    def extensions=(scripts)
      @extensions = Array(scripts)
    end

    # Sets the day of its release.
    def date=(day)
      details[:date] = day.is_a?(String) ? Time.utc(*day.scan(/\d+/).first(3)) : day
    end

    # Returns the day of its release.
    def date = details[:date] || Time.now.utc.then { Time.utc(it.year, it.month, it.day) }

    # Leaves all but its name, version, platform, require paths and extensions to be read from a file when needed.
    def read_later(file) = @loaded_from = @unread = file

    # Reads those too, for a file that does not start with a summary of them.
    def read_paths = whole&.then { @require_paths, @extensions = it.require_paths, it.extensions }

    # Returns whether a part of it is written in C.
    def compiled? = extensions.any? || platform != Platform::RUBY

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
    def full_require_paths = require_paths.map { File.absolute_path(it, full_gem_path) }

    # Returns the folder of its executables.
    def bin_dir = File.join(gem_dir, bindir)

    # Returns the path of one of its executables.
    def bin_file(name) = File.join(bin_dir, name)

    # Returns the folder of its data.
    def datadir = File.join(gem_dir, "data", name)

    # Returns whether it has a file for `require`.
    def contains_requirable_file?(feature) = !Installed.file_in(full_require_paths, feature).nil?

    # Puts it on the load path with its dependencies, and returns whether it was not there before.
    def activate = Activation.activate(self)

    # Returns whether it is on the load path.
    def activated? = Gem.loaded_specs[name] == self

    # Returns whether it stands for an embedded library.
    def default_gem? = equal?(Embedded.spec(name))

    # Returns its files that are in a require path.
    def lib_files = files.select { |file| require_paths.any? { file.start_with?("#{it}/") } }

    # Returns a pattern that matches its require paths.
    def lib_dirs_glob = require_paths.one? ? full_require_paths.first : "{#{full_require_paths.join(",")}}"

    # Returns its files that match a pattern in a require path.
    def matches_for_glob(pattern)
      full_require_paths.flat_map { |folder| Dir.glob(pattern, base: folder).map { File.join(folder, it) } }
    end

    # Returns the name of its `.gem` file.
    def file_name = "#{full_name}.gem"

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

    protected

    def details
      @details ||= whole&.details || {metadata: {}, bindir: "bin", specification_version: 4, rubygems_version: VERSION,
                                      required_ruby_version: Requirement.default, required_rubygems_version: Requirement.default}
    end

    private

    def initialize_copy(original) = @details = original.details.transform_values(&:dup)

    def whole = @whole ||= @unread && Specification.load(@unread)
  end
end
