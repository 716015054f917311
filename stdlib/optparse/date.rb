# frozen_string_literal: true

# Lets options have the types Date and DateTime.
require "optparse"
require "date"

[Date, DateTime].each { |type| OptionParser.accept(type) { type.parse(it) } }
