# frozen_string_literal: true

# Shows the progress of a run in colours.
require "minitest"

Minitest.load(:pride)
Minitest::PrideIO.pride!
