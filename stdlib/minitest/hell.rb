# frozen_string_literal: true

# Runs the tests of every class in parallel.
require "minitest"

Minitest::Test.parallelize_me!
