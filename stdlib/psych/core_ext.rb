# frozen_string_literal: true

class Object
  # Has the instances of this class written with a tag of their own. See `Psych.add_tag`.
  def self.yaml_tag(tag) = Psych.add_tag(tag, self)

  # Returns the object as a YAML document.
  def to_yaml(options = {}) = Psych.dump(self, options)
end
