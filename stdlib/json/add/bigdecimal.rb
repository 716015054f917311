# frozen_string_literal: true

require "bigdecimal"
require "json"

class BigDecimal
  # Builds one from the hash that `as_json` gives.
  def self.json_create(hash) = _load(hash["b"])

  # Returns a hash with its class and its contents.
  def as_json(*) = JSON.__send__(:addition, self, "b" => _dump.force_encoding(Encoding::UTF_8))

  # Returns that hash as JSON, which `JSON.unsafe_load` turns back into the object.
  def to_json(...) = as_json.to_json(...)
end
