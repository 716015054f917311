require "uri/generic"

class Store < URI::Generic
  DEFAULT_PORT = 6379

  private def check_host(host) = host == "cache" ? super : raise(URI::InvalidComponentError, "not the cache")
end
URI.register_scheme("store+tls", Store)
uri = URI("store+tls://cache/1")
p uri, uri.port
p((uri.public_send(:host=, "other") rescue $!.message))
