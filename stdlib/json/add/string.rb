# frozen_string_literal: true

require "json"

class String
  # Builds one from the hash that `to_json_raw_object` gives.
  def self.json_create(hash) = hash["raw"].pack("C*")

  # Returns a hash with its class and its bytes, for text that is not UTF-8.
  def to_json_raw_object = JSON.__send__(:addition, self, "raw" => bytes)

  # Returns that hash as JSON.
  def to_json_raw(...) = to_json_raw_object.to_json(...)
end
