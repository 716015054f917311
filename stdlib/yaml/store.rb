# frozen_string_literal: true

require "yaml"
require "pstore"

module Psych
  # A PStore whose file is YAML. Only keep data that you trust in it: reading it builds objects of any class.
  class Store < PStore
    # A last argument that is a hash gives options for `YAML.dump`.
    def initialize(*arguments)
      @options = arguments.last.is_a?(Hash) ? arguments.pop : {}
      super(*arguments)
    end

    # Returns the text of the file.
    def dump(table) = table.to_yaml(@options)

    # Returns the table that the text holds.
    def load(text) = YAML.unsafe_load(text, filename: path) || {}
  end
end
