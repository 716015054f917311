# frozen_string_literal: true

require "bundler"

# Activates and requires the installed gems that the block names, as a Gemfile would. It installs none.
def gemfile(_install = false, _options = {}, &)
  dependencies = Bundler::Dsl.new.tap { it.instance_eval(&) }.dependencies.select(&:should_include?)
  dependencies.each do |dependency|
    raise Bundler::GitError, "#{dependency.name} comes from a repository, which needs a Gemfile.lock" if dependency.git

    next $LOAD_PATH << File.join(dependency.path, "lib") if dependency.path

    gem dependency.name, *dependency.requirements_list
  end
  dependencies.each(&:require_files)
end
