# frozen_string_literal: true

module Bundler
  # The version of Bundler that this follows.
  VERSION = "4.0.16"

  # Returns VERSION as a Gem::Version.
  def self.gem_version = Gem::Version.new(VERSION)
end
