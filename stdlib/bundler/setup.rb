# frozen_string_literal: true

require "bundler"

# With no Gemfile there is nothing to set up, and the installed gems are used.
Bundler.setup if Gem::Packed.running? || Gem::Places.chosen_gemfile
