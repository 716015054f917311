# frozen_string_literal: true

# Loads all of Minitest, and runs the tests when the program ends.
require "minitest"
require "minitest/spec"
require "minitest/mock"

Minitest.autorun
