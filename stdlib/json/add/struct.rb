# frozen_string_literal: true

require "json"

class Struct
  # Builds one from the hash that `as_json` gives.
  def self.json_create(hash) = new(*hash["v"])

  # Returns a hash with its class and its contents.
  def as_json(*) = JSON.__send__(:addition, self, "v" => values)

  # Returns that hash as JSON, which `JSON.unsafe_load` turns back into the object.
  def to_json(...) = as_json.to_json(...)
end
