# frozen_string_literal: true

module URI
  class Generic
    # Returns the URI that `reference` means, from this one.
    def merge(reference)
      other = as_uri(reference)
      return other if other.absolute?
      raise BadURIError, "both URI are relative" if relative?

      dup.tap { it.follow(other) }
    end
    alias + merge

    # Changes this URI to the result of `merge`. Returns nil if that makes no difference.
    def merge!(reference)
      merged = merge(reference)
      return if merged == self

      merged.instance_variables.each { instance_variable_set(it, merged.instance_variable_get(it)) }
      self
    end

    # Returns the shortest reference that leads here from `base`.
    def route_from(base)
      base = as_uri(base)
      raise BadURIError, "relative URI: #{relative? ? self : base}" if relative? || base.relative?
      return dup if scheme != base.scheme || opaque != base.opaque
      return reference_with if opaque
      return reference_with(userinfo:, host:, port: (port unless port == default_port), path:, query:) unless same_server?(base)
      return reference_with(query: (query unless query == base.query)) if path == base.path

      route = path_from(base.path)
      reference_with(path: route == "./" && query ? +"" : route, query:)
    end
    alias - route_from

    # Returns the shortest reference that leads from here to `target`.
    def route_to(target) = as_uri(target).route_from(self)

    protected

    def follow(other)
      self.fragment = other.fragment if other.fragment
      return if other.path.to_s.empty? && !other.authority && !other.query

      if other.authority
        set_authority(*other.authority)
        set_path(other.path)
      elsif path
        set_path(merged_path(@path, other.path))
      end
      self.query = other.query
      self.fragment = other.fragment
    end

    private

    def as_uri(value) = value.is_a?(String) ? parser.parse(value) : URI(value)

    def reference_with(userinfo: nil, host: nil, port: nil, path: +"", query: nil)
      Generic.new(nil, userinfo, host, port, nil, path, nil, query, fragment, parser)
    end

    def same_server?(other) = [userinfo, host.to_s.downcase, port] == [other.userinfo, other.host.to_s.downcase, other.port]

    def merged_path(base, path)
      return without_dots(path) if path.start_with?("/")
      return base if path.empty?

      without_dots("#{without_dots(base)[%r{.*/}] || "/"}#{path}")
    end

    def without_dots(path)
      steps = path.split("/", -1).drop(1)
      steps << "" if %w[. ..].include?(steps.last)
      steps.each_with_object([]) { |step, kept| step == ".." ? kept.pop : (kept << step unless step == ".") }.map { "/#{it}" }.join
    end

    def path_from(base)
      return path.dup if path.match?(%r{(?:\A|/)\.\.?(?:/|\z)})

      *folders, name = path.split("/", -1)
      from = base.split("/", -1)[..-2]
      shared = folders.zip(from).take_while { |ours, theirs| ours == theirs }.size
      route = [*[".."] * (from.size - shared), *folders.drop(shared), name].join("/")
      route.empty? || route.match?(%r{\A[^/]*:}) ? "./#{route}" : route
    end
  end
end
