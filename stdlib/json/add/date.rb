# frozen_string_literal: true

require "date"
require "json"

class Date
  # Builds one from the hash that `as_json` gives.
  def self.json_create(hash) = civil(*hash.values_at("y", "m", "d", "sg"))

  # Returns a hash with its class and its contents.
  def as_json(*) = JSON.__send__(:addition, self, "y" => year, "m" => month, "d" => day, "sg" => start)

  # Returns that hash as JSON, which `JSON.unsafe_load` turns back into the object.
  def to_json(...) = as_json.to_json(...)
end
