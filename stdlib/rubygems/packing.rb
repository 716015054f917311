# frozen_string_literal: true

require "rubygems"

module Gem
  # Chooses the gems that `rbsub --pack` puts in a pack. A gem goes in whole, since it may load any of its files.
  class Packing
    # Gems that are only in these groups of a Gemfile stay out, unless the program requires them.
    UNSHIPPED_GROUPS = %i[development test].freeze

    # The folders of a gem that it does not need in order to run.
    UNSHIPPED = %r{\A(?:test|tests|spec|features|ext)/|\.(?:so|bundle|gem)\z}

    # What a packed gem still says about itself.
    FIELDS = %i[name summary description homepage authors licenses metadata bindir executables require_paths].freeze

    # The script's name in the pack, if it is a file of an installed gem.
    attr_reader :script_in_gem

    def initialize(script)
      @specs = {}
      @shared_files = {}
      owner = Installed.all.find { holds?(it, script) }
      owner ? start_with_gem(owner, script) : start_with_project(Places.gemfile(File.dirname(script)))
    end

    # The files through which the gems so far may be entered.
    def entry_files
      @specs.values.flat_map do |spec|
        [file_of(spec, spec.name), file_of(spec, spec.name.tr("-", "/")), *spec.executables.map { spec.bin_file(it) }].compact
      end
    end

    # Adds the locked gem that has a feature, and returns the feature's file.
    def add_locked_feature(feature)
      @project.specs if @project && !@definition && %w[bundler bundler/setup].include?(feature) # It raises, for want of a lock.
      owner = @definition&.installed_specs&.find { file_of(it, feature) }
      @definition.specs_needed_by(owner.name).each { add(it) } if owner
      packed_file(feature)
    end

    # The same, for any installed gem.
    def add_feature(feature)
      file = add_locked_feature(feature)
      return file if file

      owners = Installed.all.select { !@specs.key?(it.name) && !Embedded.always?(it.name) && file_of(it, feature) }
      add_with_dependencies(Activation.best_first(owners).first) if owners.any?
      packed_file(feature)
    end

    # The same, for a library of Ruby's that is not embedded. If it is no gem, it goes in as one.
    def add_default_feature(feature)
      file = add_feature(feature)
      return file if file

      folder = Places.default_folders.find { Installed.file_in([it], feature) } or return
      name = feature[%r{\A(?:net/)?[^/.]+}]
      spec = Specification.new(name.tr("/", "-"), File.basename(folder)) { it.full_gem_path = File::NULL }
      @shared_files[spec] = Dir.glob("#{name}{.rb,/**/*.rb}", base: folder).to_h { ["lib/#{it}", File.join(folder, it)] }
      @specs[spec.name] = spec
      packed_file(feature)
    end

    # The file for a feature in the gems that have been added, or nil.
    def packed_file(feature) = @specs.each_value.lazy.filter_map { file_of(it, feature) }.first

    # Adds what a call of `gem` would activate.
    def add_named(name, *requirements)
      return @definition.specs_needed_by(name).each { add(it) } if @definition&.installed_specs&.any? { it.name == name }

      add_dependency(Dependency.new(name, *requirements))
    end

    # The files of the path gems.
    def project_files
      (@project_files ||= {})[@specs.size] ||= @specs.values.select { in_project?(it) }.flat_map do |spec|
        listed = spec.files.grep_v(UNSHIPPED).grep_v(%r{(?:\A|/)\.[^./]}).map { File.expand_path(it, spec.full_gem_path) }
        listed.select { File.file?(it) } | spec.full_require_paths.flat_map { |folder| files_in(folder).map { File.join(folder, it) } }
      end
    end

    # The name in the pack and the present path of each file of the other gems.
    def files
      @specs.values.reject { in_project?(it) }.sort.flat_map do |spec|
        own = files_in(spec.full_gem_path).grep_v(UNSHIPPED).to_h { [it, File.join(spec.full_gem_path, it)] }
        shared_files(spec).merge(own).sort.map { |name, path| ["gems/#{spec.full_name}/#{name}", path] }
      end
    end

    def load_path(root) = @specs.values.flat_map { |spec| spec.require_paths.map { File.expand_path(it, folder_of(spec, root)) } }

    # What Packed reads.
    def manifest(root)
      gems = @specs.values.map do |spec|
        fields = FIELDS.to_h { [it, spec.public_send(it)] }.merge(version: spec.version.to_s, full_gem_path: folder_of(spec, root))
        [fields, spec.runtime_dependencies.map { [it.name, *it.requirements_list] }]
      end
      named = @definition ? @definition.dependencies.select { @specs.key?(it.name) || Embedded.has?(it.name) } : []
      dependencies = named.select(&:should_include?).map { [it.name, {groups: it.groups, require: it.autorequire}] }
      Marshal.dump({gems:, dependencies:, root: inside(@definition&.root || root, root)})
    end

    private

    def holds?(spec, file)
      home, name, = file.rpartition("/#{spec.full_name}/")
      !name.empty? && File.identical?(home + name, spec.full_gem_path)
    end

    def start_with_gem(owner, script)
      @script_in_gem = "gems/#{owner.full_name}/#{script.rpartition("/#{owner.full_name}/").last}"
      add_with_dependencies(owner)
    end

    def start_with_project(gemfile)
      return unless gemfile

      require "bundler"
      @project = Bundler::Definition.new(gemfile)
      @definition = @project if @project.locked?
      @definition&.specs_for(@definition.requested_groups - UNSHIPPED_GROUPS)&.each { add(it) }
    end

    def add(spec)
      return if @specs.key?(spec.name) || spec.require_paths.empty?

      @specs[spec.name] = spec
      warn "warning: the gem #{spec.full_name} has a C extension, which is left out. A require of it will fail" if spec.compiled?
    end

    def add_with_dependencies(spec)
      add(spec)
      spec.runtime_dependencies.each { add_dependency(it, spec) }
    end

    def add_dependency(dependency, needed_by = nil)
      chosen = @specs[dependency.name]
      if chosen && !dependency.matches_spec?(chosen)
        raise ConflictError, "#{chosen.full_name} is being packed, but #{needed_by&.full_name || "the program"} needs #{dependency}"
      end
      return if chosen || Embedded.meets?(dependency)

      demands = @specs.values.flat_map(&:runtime_dependencies).select { it.name == dependency.name }
      matching = dependency.matching_specs
      spec = matching.find { |candidate| demands.all? { it.matches_spec?(candidate) } } || matching.first
      return add_with_dependencies(spec) if spec
      raise Activation.missing(dependency) unless needed_by

      warn "warning: #{needed_by.full_name} depends on #{dependency}, which is not installed"
    end

    def file_of(spec, feature)
      Installed.file_in(spec.full_require_paths, feature) ||
        shared_files(spec)["#{spec.require_path}/#{feature.delete_suffix(".rb")}.rb"]
    end

    # The files that Debian has moved from a gem's own folder to the shared one.
    def shared_files(spec)
      @shared_files[spec] ||= begin
        folders = spec.require_paths.empty? || spec.full_require_paths.any? { File.directory?(it) } ? [] : Places.shared_folders
        prefix = "#{spec.require_path}/"
        names = folders.empty? ? [] : spec.files.select { it.start_with?(prefix) }
        places = names.product(folders).map { |name, folder| [name, File.join(folder, name.delete_prefix(prefix))] }
        places.select { File.file?(it.last) }.to_h
      end
    end

    def files_in(folder) = Dir.glob("**/*", base: folder).select { File.file?(File.join(folder, it)) }

    def in_project?(spec) = @definition&.path_gem?(spec.name)

    def folder_of(spec, root) = in_project?(spec) ? inside(spec.full_gem_path, root) : "#{Packed::ROOT}/gems/#{spec.full_name}"

    # Where a folder of the project is in the pack. One that is above `root` has no place there, so the top stands for it.
    def inside(folder, root)
      below = "#{folder}/".delete_prefix(File.join(root, ""))
      File.expand_path(below.start_with?("/") ? "." : "./#{below}", "#{Packed::ROOT}/app")
    end
  end
end
