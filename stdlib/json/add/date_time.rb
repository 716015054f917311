# frozen_string_literal: true

require "date"
require "json"

class DateTime
  # Builds one from the hash that `as_json` gives.
  def self.json_create(hash) = civil(*hash.values_at("y", "m", "d", "H", "M", "S"), hash["of"].to_r, hash["sg"])

  # Returns a hash with its class and its contents.
  def as_json(*) = JSON.__send__(:addition, self, "y" => year, "m" => month, "d" => day, "H" => hour, "M" => min, "S" => sec,
                                        "of" => offset.to_s, "sg" => start)

  # Returns that hash as JSON, which `JSON.unsafe_load` turns back into the object.
  def to_json(...) = as_json.to_json(...)
end
