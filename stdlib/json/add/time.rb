# frozen_string_literal: true

require "json"

class Time
  # Builds one from the hash that `as_json` gives.
  def self.json_create(hash) = at(hash["s"], hash["n"] || hash["u"] * 1000, :nsec)

  # Returns a hash with its class and its contents.
  def as_json(*) = JSON.__send__(:addition, self, "s" => tv_sec, "n" => tv_nsec)

  # Returns that hash as JSON, which `JSON.unsafe_load` turns back into the object.
  def to_json(...) = as_json.to_json(...)
end
