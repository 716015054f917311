# frozen_string_literal: true

require "ostruct"
require "json"

class OpenStruct
  # Builds one from the hash that `as_json` gives.
  def self.json_create(hash) = new(hash["t"] || hash[:t])

  # Returns a hash with its class and its contents.
  def as_json(*) = JSON.__send__(:addition, self, "t" => to_h!)

  # Returns that hash as JSON, which `JSON.unsafe_load` turns back into the object.
  def to_json(...) = as_json.to_json(...)
end
