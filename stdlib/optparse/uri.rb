# frozen_string_literal: true

# Lets options have the type URI.
require "optparse"
require "uri"

OptionParser.accept(URI) { URI.parse(it) }
