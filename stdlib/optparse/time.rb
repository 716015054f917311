# frozen_string_literal: true

# Lets options have the type Time.
require "optparse"
require "time"

OptionParser.accept(Time) { Time.parse(it) }
