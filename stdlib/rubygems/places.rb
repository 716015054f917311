# frozen_string_literal: true

require "rubygems"

module Gem
  # Where people keep their gems. A *home* is a folder that has `gems` and `specifications` in it.
  module Places
    class << self
      def forget = @homes = @prefixes = nil

      # GEM_HOME and GEM_PATH together take the place of the usual folders, unless GEM_PATH ends with a separator.
      def homes
        return [Packed::ROOT] if Packed.running?
        return [] if sandboxed?

        @homes ||= begin
          listed = [ENV["GEM_HOME"], *ENV["GEM_PATH"]&.split(File::PATH_SEPARATOR)].grep(/./).map { File.expand_path(it) }
          is_complete = ENV["GEM_HOME"] && ENV["GEM_PATH"]&.match?(/[^:]\z/)
          (is_complete ? listed : listed + usual_homes).uniq
        end
      end

      # The homes in a folder that has one for each version of Ruby, newest first.
      def homes_in(parent)
        Dir.glob("*/{gems,specifications,bundler}", base: parent).map { File.join(parent, File.dirname(it)) }.uniq.reverse
      end

      # Debian keeps the files of some gems together in one folder.
      def shared_folders
        return [] if Packed.running?

        known = prefixes + homes.filter_map { it[%r{\A(.*)/share/rubygems-integration/}, 1] }
        known.uniq.map { "#{it}/lib/ruby/vendor_ruby" }.select { File.directory?(it) }
      end

      # The folders of the installed Rubies' own libraries, where the files of their default gems are.
      def default_folders
        known = homes.filter_map { it[%r{\A(.*)/lib/ruby/gems/}, 1] } | (Packed.running? ? [] : prefixes)
        known.flat_map { |prefix| Dir.glob("[0-9]*/", base: "#{prefix}/lib/ruby").reverse.map { "#{prefix}/lib/ruby/#{it.chop}" } }
      end

      def user_folder = File.join(ENV["XDG_DATA_HOME"] || "#{ENV["HOME"]}/.local/share", "gem")

      # The nearest Gemfile in a folder or above it.
      def gemfile(folder = Dir.pwd)
        file = %w[gems.rb Gemfile].map { File.join(folder, it) }.find { File.file?(it) }
        file || (gemfile(File.dirname(folder)) unless folder == "/")
      end

      # The Gemfile that BUNDLE_GEMFILE names, or else the nearest.
      def chosen_gemfile = ENV["BUNDLE_GEMFILE"].to_s.empty? ? gemfile : File.expand_path(ENV["BUNDLE_GEMFILE"])

      private

      # A look at any file would end the program there. The interpreter does not know even its own path.
      def sandboxed? = !RbConfig.ruby.start_with?("/")

      def usual_homes
        parents = [*project_bundle, *(["#{user_folder}/ruby", "#{ENV["HOME"]}/.gem/ruby"] if ENV["HOME"])]
        parents << "/var/lib/gems" if prefixes.include?("/usr")
        parents += prefixes.flat_map { ["#{it}/lib/ruby/gems", "#{it}/share/rubygems-integration"] }
        parents.flat_map { homes_in(it) } + prefixes.map { "#{it}/share/gems" }.select { File.directory?("#{it}/gems") }
      end

      # A Gemfile of another user's is passed over, as it could have been left for this one to load code from.
      def project_bundle
        chosen_gemfile&.then { "#{File.dirname(it)}/vendor/bundle/ruby" if [Process.euid, 0].include?(File.stat(it).uid) }
      rescue SystemCallError
        nil
      end

      # Where each `ruby` on the PATH is installed.
      def prefixes
        @prefixes ||= begin
          programs = ENV.fetch("PATH", "").split(File::PATH_SEPARATOR).grep(%r{\A/}).map { "#{it}/ruby" }.select { File.executable?(it) }
          programs.flat_map { it.end_with?("/shims/ruby") ? managed(File.dirname(it, 2)) : File.dirname(File.realpath(it), 2) }.uniq
        end
      end

      # The Rubies behind the shim of rbenv, asdf or mise.
      def managed(root) = Dir.glob("{versions,installs/ruby}/*", base: root).reverse.map { File.join(root, it) }
    end
  end
end
