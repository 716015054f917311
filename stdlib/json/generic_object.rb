# frozen_string_literal: true

require "json"
require "ostruct"

module JSON
  # An OpenStruct for use as `object_class`.
  class GenericObject < OpenStruct
    class << self
      alias [] new

      # Sets whether `create_additions` may build one.
      attr_writer :json_creatable

      # Returns whether `create_additions` may build one.
      def json_creatable? = !!@json_creatable

      # Builds one from the hash that `as_json` gives.
      def json_create(hash) = new(hash.to_h.except(JSON.create_id))

      # Returns the data with each hash in it made into one of these.
      def from_hash(data)
        return new(data.to_hash.transform_values { from_hash(it) }) if data.respond_to?(:to_hash)

        data.respond_to?(:to_ary) ? data.to_ary.map { from_hash(it) } : data
      end

      # Does what `JSON.load` does, with these in place of hashes.
      def load(source, hook = nil, options = {}) = JSON.load(source, hook, {**options, object_class: self}) || new

      # The same as `JSON.dump`.
      def dump(...) = JSON.dump(...)
    end

    # Returns the attributes.
    def to_hash = to_h!

    # Returns one with the attributes of both, where these win.
    def |(other) = self.class[other.to_hash.merge(to_hash)]

    # Returns a hash with its class and its attributes.
    def as_json(*) = {JSON.create_id => self.class.name, **to_hash.except(JSON.create_id.to_sym)}

    # Returns that hash as JSON.
    def to_json(...) = as_json.to_json(...)
  end
end
