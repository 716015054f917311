# frozen_string_literal: true

require "rubygems/errors"

# The parts of RubyGems that programs use while they run: version numbers, and finding and activating installed gems.
# rbsub does not install gems.
module Gem
  VERSION = "4.0.16"

  Paths = Struct.new(:home, :path)
  private_constant :Paths

  autoload :Dependency, "rubygems/dependency"
  autoload :Deprecate, "rubygems/deprecate"
  autoload :Platform, "rubygems/platform"
  autoload :Requirement, "rubygems/requirement"
  autoload :Specification, "rubygems/specification"
  autoload :Version, "rubygems/version"

  # These are rbsub's own, and may change.
  autoload :Activation, "rubygems/activation"
  autoload :Embedded, "rubygems/embedded"
  autoload :Executables, "rubygems/executables"
  autoload :Installed, "rubygems/installed"
  autoload :Packed, "rubygems/packed"
  autoload :Packing, "rubygems/packing"
  autoload :Places, "rubygems/places"
  autoload :RubyVM, "rubygems/ruby_vm"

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
    def user_dir = File.join(Places.user_folder, "ruby", ruby_api_version)

    # Returns the folder that gems are installed in.
    def dir = ENV["GEM_HOME"] || path.first || user_dir
    alias default_dir dir

    # Returns the folder for the executables of gems.
    def bindir(home = dir) = File.join(home, "bin")

    # Returns the folders that `require` searches for gems.
    def path = Places.homes
    alias default_path path

    # Returns `dir` as `home`, and `path`.
    def paths = Paths.new(dir, path)

    # Looks for gems where the GEM_HOME and GEM_PATH of a Hash say.
    def paths=(variables)
      use_paths(variables["GEM_HOME"] || dir, *variables["GEM_PATH"] || path)
    end

    # Looks for gems again, such as after a change to GEM_PATH.
    def clear_paths = [Places, Installed].each(&:forget).then { nil }
    alias refresh clear_paths

    # Looks for gems in these folders from now on.
    def use_paths(home, *others)
      ENV.update("GEM_HOME" => home, "GEM_PATH" => others.join(File::PATH_SEPARATOR))
      clear_paths
    end

    # Does nothing. Binstubs call it.
    def use_gemdeps(_path = nil) = nil

    # Returns the Specification of each activated gem, by name.
    def loaded_specs = @loaded_specs ||= Packed.running? ? Packed.specs.to_h { [it.name, it] } : {}

    # Activates the best gem that has this file, and returns whether there is one.
    def try_activate(feature)
      Activation.for_feature(Installed.holding(feature)) || Installed.use_shared_folder(feature)
    end

    # Returns the files that match a pattern, on the load path and in the newest version of each gem.
    def find_files(pattern, check_load_path = true)
      usable = Installed.all.reject { Embedded.has?(it.name) && !it.activated? }
      folders = usable.group_by(&:name).flat_map { |name, specs| (loaded_specs[name] || specs.max).full_require_paths }
      folders = $LOAD_PATH.map(&:to_s) + folders + Places.shared_folders if check_load_path
      found = folders.uniq.flat_map { |folder| Dir.glob("#{pattern}{,.rb}", base: folder).map { File.join(folder, it) } }
      found.select { File.file?(it) }
    end
    alias find_latest_files find_files

    # Returns the path of a gem's executable.
    def bin_path(name, executable = nil, *requirements) = Executables.path(name, executable, requirements)

    # The same, after activating the gem.
    def activate_bin_path(name, executable = nil, *requirements) = Executables.path(name, executable, requirements, &:activate)

    # Activates a gem, and runs its executable.
    def activate_and_load_bin_path(...) = Kernel.load(activate_bin_path(...))

    private

    # `Kernel#gem` calls this.
    def activate_by_name(name, *requirements) = Activation.by_name(Dependency.new(name, *requirements.grep_v(Hash)))

    # `require` asks this for a library of Ruby's that is not embedded.
    def default_file(feature) = Installed.file_in(Places.default_folders, feature)

    # `rbsub -S` calls this.
    def prepare_executable(name) = Executables.prepare(name)

    # `rbsub --pack` calls this.
    def start_packing(script) = Packing.new(script)

    # A LoadError asks this, to say why a file is missing. A C extension is named after its gem, or is in its folder.
    def explain_missing(feature)
      return "rbsub has only the parts of RubyGems and Bundler that run a program" if feature.start_with?("rubygems/", "bundler/")

      parts = feature.delete_suffix(".so").tr("-", "_").split("/")
      spec = [*loaded_specs.values, *Installed.all].find do |candidate|
        next false if !candidate.compiled? || Embedded.has?(candidate.name)

        name = candidate.name.tr("-", "_")
        feature.start_with?("#{candidate.full_gem_path}/") || parts.last(2).any? { it == name || it.start_with?("#{name}_") }
      end
      "rbsub does not support C extensions, and the gem #{spec.full_name} has one. Use a gem that is all Ruby in its place" if spec
    end
  end
end
