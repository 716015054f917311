# frozen_string_literal: true

# Another name for the optparse library.
require "optparse"
