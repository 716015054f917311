# frozen_string_literal: true

require "uri/generic"

module URI
  # An `ldap:` URL. Its path is the `dn`, and its query holds the `attributes`, `scope`, `filter` and `extensions`.
  class LDAP < Generic
    DEFAULT_PORT = 389
    COMPONENT = %i[scheme host port dn attributes scope filter extensions].freeze
    SCOPE = [SCOPE_ONE = "one", SCOPE_SUB = "sub", SCOPE_BASE = "base"].freeze
    SEARCH = COMPONENT.last(4).freeze
    private_constant :SEARCH

    # Makes one from a hash of components, or an array of them without the scheme.
    def self.build(parts)
      parts = Util.make_components_hash(self, parts)
      query = parts.values_at(*SEARCH).join("?").sub(/\?+\z/, "")
      super(parts.merge(path: parts[:dn] ? "/#{parts[:dn].delete_prefix("/")}" : parts[:path], query: query.empty? ? parts[:query] : query))
    end

    def initialize(*)
      super
      raise InvalidURIError, "bad LDAP URL" if @fragment || @path.nil?

      store_components
    end

    # Returns the distinguished name.
    def dn = @path.delete_prefix("/")

    # Sets the distinguished name.
    def dn=(value)
      @path = "/#{value}"
      store_components
    end

    SEARCH.each_with_index do |name, index|
      define_method(name) { @query&.split("?")&.at(index)&.then { it unless it.empty? } }

      define_method(:"#{name}=") do |value|
        @query = SEARCH.map { it == name ? value : public_send(it) }.join("?").sub(/\?+\z/, "").then { it unless it.empty? }
        store_components
      end
    end

    # Returns false.
    def hierarchical? = false

    private

    # Ruby looks for them here when it loads Marshal data.
    def store_components = [:dn, *SEARCH].each { instance_variable_set(:"@#{it}", public_send(it)) }
  end

  register_scheme "LDAP", LDAP
end
