# frozen_string_literal: true

require "bundler"

module Bundler
  # What `bundle config` has set. The project's own file comes first, then the environment, then the user's file.
  class Settings
    # Reads the settings of the project in a folder.
    def initialize(root)
      @root = root
      own = File.join(File.expand_path(ENV["BUNDLE_APP_CONFIG"] || ".bundle", root), "config")
      user = ENV["BUNDLE_USER_CONFIG"] || File.join(ENV["BUNDLE_USER_HOME"] || "#{ENV["HOME"]}/.bundle", "config")
      @layers = ENV["BUNDLE_IGNORE_CONFIG"] ? [ENV] : [read(own), ENV, read(user)]
    end

    # Returns a setting, such as `:path`, or nil. A list of groups is an Array of symbols.
    def [](name)
      key = "BUNDLE_#{name.to_s.gsub(".", "__").gsub("-", "___").upcase}"
      value = @layers.find { it.key?(key) }&.[](key)
      return value.to_s.split(/[: ]+/).map(&:to_sym) if %w[with without only].include?(name.to_s)

      {"true" => true, "false" => false}.fetch(value, value)
    end

    # Returns the folders that `bundle install` may have put this project's own gems in.
    def homes
      [*self[:path], "vendor/bundle", ".bundle"].flat_map { Gem::Places.homes_in("#{File.expand_path(it, @root)}/ruby") }.uniq
    end

    private

    def read(file)
      return {} unless File.file?(file)

      File.read(file).scrub.scan(/^(BUNDLE_\S+): +(["']?)(.*?)\2\r?$/).to_h { |key, _quote, value| [key, value] }
    end
  end
end
