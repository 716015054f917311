require "uri"
uri = URI("HTTPS://ada:pw@example.com:8443/a/b/c?x=1#top")
p uri, uri.scheme, uri.userinfo, uri.host, uri.port, uri.path, uri.query, uri.fragment, uri.request_uri
p %w[g ../g ./ ?y //other/z /g/../h mailto:a@example.com].map { URI.join("http://example.com/b/c/d?q", it).to_s }
p URI.encode_www_form(q: "a b&é", tag: [1, 2]), URI.decode_www_form("q=a+b%26&empty="), URI::HTTP.build(host: "example.com", path: "/x").to_s
p (URI("http://exa mple.com") rescue $!.message), URI("http://example.com/a/b").route_to("http://example.com/c").to_s
