# frozen_string_literal: true

require "rubygems"

module Gem
  # The gems that can be activated. Only the comments that start their specifications are read until more is needed.
  module Installed
    class << self
      def forget = @all = nil

      # Hides every other gem from now on, as a lock does.
      def restrict_to(specs) = @chosen = specs

      def restricted? = !@chosen.nil?

      def all = @chosen || (@all ||= Packed.running? ? Packed.specs : Places.homes.flat_map { in_home(it) }.uniq(&:full_name))

      def named(name) = all.select { it.name == name }

      def holding(feature) = all.select { |spec| file_in(spec.full_require_paths, feature) }

      # The file for a feature in one of these folders, or nil.
      def file_in(folders, feature)
        name = feature.end_with?(".rb") ? feature : "#{feature}.rb"
        folders.map { File.join(it, name) }.find { File.file?(it) }
      end

      # Puts Debian's shared folder on the load path if it has a feature, and says whether it does.
      def use_shared_folder(feature)
        folder = Places.shared_folders.find { file_in([it], feature) }
        $LOAD_PATH << folder if folder && !$LOAD_PATH.include?(folder)
        !folder.nil?
      end

      # Whether an installed Ruby has a gem among its own libraries. `pattern` is for the name and the version.
      def default?(pattern)
        homes = Places.homes | Places.default_folders.map { "#{File.dirname(it)}/gems/#{File.basename(it)}" }
        homes.any? { Dir.glob("#{pattern}.gemspec", base: "#{it}/specifications/default").any? }
      end

      # The Specification of a gem in one home, or nil if it is not there.
      def find(home, full_name)
        file = "#{home}/specifications/#{full_name}.gemspec"
        folder = "#{home}/gems/#{full_name}"
        return unless File.file?(file) || File.directory?(folder) && !File.file?("#{home}/specifications/default/#{full_name}.gemspec")

        summary, extensions = stub_lines(file)
        name, version, platform, paths = summary&.split(" ", 4) || full_name.match(/\A(.+?)-(\d+(?:\.\w+)*)(?:-([a-z][^.]*))?\z/)&.captures
        return unless version && Version.correct?(version)

        Specification.new(name, version) do |spec|
          spec.platform = platform
          spec.require_paths = paths&.split("\0") || "lib"
          spec.extensions = extensions&.split("\0")
          spec.full_gem_path = folder
          spec.read_later(file)
          spec.read_paths unless summary
        end
      end

      private

      def in_home(home)
        specified = Dir.glob("*.gemspec", base: "#{home}/specifications").map { it.delete_suffix(".gemspec") }
        (specified | Dir.glob("*", base: "#{home}/gems")).filter_map { find(home, it) }
      end

      def stub_lines(file)
        File.open(file) { it.first(3) }.filter_map { it.scrub.chomp[/\A# stub: (.*)/, 1] }
      rescue SystemCallError
        []
      end
    end
  end
end
