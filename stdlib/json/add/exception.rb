# frozen_string_literal: true

require "json"

class Exception
  # Builds one from the hash that `as_json` gives.
  def self.json_create(hash) = new(hash["m"]).tap { it.set_backtrace(hash["b"]) }

  # Returns a hash with its class and its contents.
  def as_json(*) = JSON.__send__(:addition, self, "m" => message, "b" => backtrace)

  # Returns that hash as JSON, which `JSON.unsafe_load` turns back into the object.
  def to_json(...) = as_json.to_json(...)
end
