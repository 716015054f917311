# frozen_string_literal: true

# Lets options have the type Shellwords, whose value is an array of words.
require "optparse"
require "shellwords"

OptionParser.accept(Shellwords) { Shellwords.split(it) }
