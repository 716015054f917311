# frozen_string_literal: true

require "uri/generic"

module URI
  # A `file:` URL, which has no user and no port.
  class File < Generic
    DEFAULT_PORT = nil
    COMPONENT = %i[scheme host path].freeze

    # Makes one from a hash of components, or an array of the host and path.
    def self.build(parts) = super(Util.make_components_hash(self, parts))

    # Stores the host, which is empty for this machine.
    def set_host(value) = @host = value.nil? || value == "localhost" ? +"" : value

    %i[port userinfo user password].each { |name| define_method(:"set_#{name}") { |*| nil } }

    %i[userinfo user password].each do |name|
      define_method(:"check_#{name}") { |*| raise InvalidURIError, "cannot set #{name} for file URI" }
    end
  end

  register_scheme "FILE", File
end
