# frozen_string_literal: true

require "rubygems/errors"

# The parts of RubyGems that programs use while they run: version numbers, and finding and activating installed gems.
# rbsub does not install gems.
module Gem
  VERSION = "4.0.16"

  autoload :Dependency, "rubygems/dependency"
  autoload :Deprecate, "rubygems/deprecate"
  autoload :Platform, "rubygems/platform"
  autoload :Requirement, "rubygems/requirement"
  autoload :Specification, "rubygems/specification"
  autoload :Version, "rubygems/version"
  autoload :Activation, "rubygems/activation"
  autoload :Installed, "rubygems/installed"
  private_constant :Activation, :Installed

  class << self
    # Returns false.
    def win_platform? = false

    # Returns false.
    def java_platform? = false

    # Returns the platforms whose gems can be used.
    def platforms = [Platform::RUBY, Platform.local]

    # Returns the version of the language.
    def ruby_version = Version.new(RUBY_VERSION)

    # Returns the version of RubyGems that this follows.
    def rubygems_version = Version.new(VERSION)

    # Returns RUBY_ENGINE.
    def ruby_engine = RUBY_ENGINE

    # Returns the version that names gem folders, such as "4.0.0".
    def ruby_api_version = RbConfig::CONFIG["ruby_version"]

    # Returns the path of the interpreter.
    def ruby = RbConfig.ruby

    # Returns the user's home folder.
    def user_home = Dir.home

    # Returns the folder for the user's own gems.
    def user_dir = File.join(Installed.user_folder, "ruby", ruby_api_version)

    # Returns the folder that gems are installed in.
    def dir = ENV["GEM_HOME"] || path.first || user_dir
    alias default_dir dir

    # Returns the folder for the executables of gems.
    def bindir(home = dir) = File.join(home, "bin")

    # Returns the folders that `require` searches for gems.
    def path = Installed.homes

    # Looks for gems again, such as after a change to GEM_PATH.
    def clear_paths = Installed.forget
    alias refresh clear_paths

    # Looks for gems in these folders from now on.
    def use_paths(home, *others)
      ENV.update("GEM_HOME" => home, "GEM_PATH" => others.join(File::PATH_SEPARATOR))
      clear_paths
    end

    # Does nothing. Binstubs call it.
    def use_gemdeps(_path = nil) = nil

    # Returns the Specification of each activated gem, by name.
    def loaded_specs = @loaded_specs ||= {}

    # Activates the best gem that has this file, and returns whether there is one.
    def try_activate(feature)
      owners = Installed.holding(feature)
      owners.empty? ? Installed.add_vendor_folder(feature) : Activation.for_feature(owners)
    end

    # Returns the files that match a pattern, on the load path and in the newest version of each gem.
    def find_files(pattern, check_load_path = true)
      folders = Installed.all.group_by(&:name).flat_map { |name, gems| loaded_specs[name]&.full_require_paths || gems.max_by(&:version).folders }
      folders = $LOAD_PATH.map(&:to_s) + folders if check_load_path
      folders.uniq.flat_map { |folder| Dir.glob("#{pattern}{,.rb}", base: folder).map { File.join(folder, it) } }.select { File.file?(it) }
    end
    alias find_latest_files find_files

    # Returns the path of a gem's executable.
    def bin_path(name, executable = nil, *requirements) = with_executable(name, executable, requirements).bin_file(executable)

    # The same, after activating the gem.
    def activate_bin_path(name, executable = nil, *requirements)
      with_executable(name, executable, requirements).tap(&:activate).bin_file(executable)
    end

    # Activates a gem, and runs its executable.
    def activate_and_load_bin_path(...) = Kernel.load(activate_bin_path(...))

    private

    # `Kernel#gem` calls this.
    def activate_by_name(name, *requirements) = Activation.by_name(Dependency.new(name, *requirements.grep_v(Hash)))

    # A LoadError asks this, to say why a file is missing.
    def compiled?(library)
      Installed.all.any? { |gem| gem.extension? && library.split("/").any? { it.start_with?(gem.name) } }
    end

    def with_executable(name, executable, requirements)
      raise ArgumentError, "you must supply exec_name" unless executable

      matching = Dependency.new(name, *requirements).matching_specs
      raise GemNotFoundException, "can't find gem #{name} (#{Requirement.new(*requirements)}) with executable #{executable}" if matching.empty?

      matching.find(&:activated?) || matching.find { it.executables.include?(executable) } || matching.first
    end
  end
end
