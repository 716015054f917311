# frozen_string_literal: true

require "rubygems"

module Gem
  # The gems on this machine. Only the comments that start their specifications are read until more is needed.
  module Installed
    # `paths` are its require paths, and `home` is the folder that has `gems` and `specifications` in it.
    Stub = Struct.new(:home, :full_name, :name, :number, :paths, :extension?) do
      def version = Version.new(number)

      def folders = paths.map { File.expand_path(it, "#{home}/gems/#{full_name}") }

      def file = "#{home}/specifications/#{full_name}.gemspec"

      def to_spec
        @spec ||= (Specification.load(file) || Specification.new(name, number)).tap do |spec|
          spec.loaded_from = file
          spec.full_gem_path = "#{home}/gems/#{full_name}"
          spec.require_paths = paths
          spec.extensions = ["extconf.rb"] if extension? && spec.extensions.empty?
        end
      end
    end

    class << self
      def forget = @homes = @all = @prefixes = nil

      # GEM_PATH takes the place of the usual folders, unless it ends with a separator.
      def homes
        @homes ||= begin
          listed = [ENV["GEM_HOME"], *ENV["GEM_PATH"]&.split(File::PATH_SEPARATOR)].grep(/./).map { File.expand_path(it) }
          (ENV["GEM_PATH"]&.match?(/[^:]\z/) ? listed : listed + usual_homes).uniq
        rescue SecurityError
          []
        end
      end

      def all
        @all ||= homes.flat_map { |home| Dir.glob("*", base: "#{home}/gems").filter_map { stub(home, it) } }.uniq(&:full_name)
      end

      def named(name) = all.select { it.name == name }

      def holding(feature)
        file = with_extension(feature)
        all.select { |gem| gem.folders.any? { File.file?(File.join(it, file)) } }
      end

      # Debian keeps the files of some gems together in one folder.
      def add_vendor_folder(feature)
        folders = ENV["GEM_PATH"] ? [] : prefixes.map { "#{it}/lib/ruby/vendor_ruby" }
        folder = folders.find { File.file?(File.join(it, with_extension(feature))) }
        $LOAD_PATH << folder if folder && !feature.start_with?("rubygems")
        !folder.nil?
      rescue SecurityError
        false
      end

      def user_folder = File.join(ENV["XDG_DATA_HOME"] || "#{ENV["HOME"]}/.local/share", "gem")

      private

      def with_extension(feature) = feature.end_with?(".rb") ? feature : "#{feature}.rb"

      def usual_homes
        parents = [*project_folder&.then { "#{it}/vendor/bundle/ruby" }, *(["#{user_folder}/ruby", "#{ENV["HOME"]}/.gem/ruby"] if ENV["HOME"])]
        parents += ["/var/lib/gems", "/usr/share/rubygems-integration"] if prefixes.include?("/usr")
        parents += prefixes.map { "#{it}/lib/ruby/gems" }
        versions = parents.flat_map { |parent| Dir.glob("*/gems", base: parent).reverse.map { File.join(parent, File.dirname(it)) } }
        versions + prefixes.map { "#{it}/share/gems" }.select { File.directory?("#{it}/gems") }
      end

      # The nearest folder with a Gemfile, if it belongs to this user or to root.
      def project_folder
        folders = Enumerator.produce(Dir.pwd) { it == "/" ? raise(StopIteration) : File.dirname(it) }
        folder = folders.find { File.file?("#{it}/Gemfile") }
        folder if folder && [Process.euid, 0].include?(File.stat("#{folder}/Gemfile").uid)
      rescue SystemCallError
        nil
      end

      # Where the `ruby` on the PATH is installed, if there is one.
      def prefixes
        @prefixes ||= ENV.fetch("PATH", "").split(File::PATH_SEPARATOR).grep(%r{\A/}).map { "#{it}/ruby" }
                         .select { File.executable?(it) }.first(1).map { File.dirname(File.realpath(it), 2) }
      end

      def stub(home, full_name)
        first, second = stub_lines("#{home}/specifications/#{full_name}.gemspec")
        name, number, _platform, paths = first&.split(" ", 4) || full_name.match(/\A(.+)-(\d[\w.]*)(?:-[a-z].*)?\z/)&.captures
        Stub.new(home, full_name, name, number, (paths || "lib").split("\0"), !second.nil?) if number&.match?(/\A\d+(?:\.\w+)*\z/)
      end

      def stub_lines(file)
        File.open(file) { it.first(4) }.filter_map { it.scrub.chomp[/\A# stub: (.*)/, 1] }
      rescue SystemCallError
        []
      end
    end
  end
end
