# Credentials belong to one server, and are dropped when the URI names another.
require "uri"

def changed = URI("https://ann:secret@example.org:8443/a").tap { yield it }.to_s

puts changed { it.host = "example.com" }, changed { it.hostname = "::1" }, changed { it.port = 444 }
puts changed { it.user = "bo" }, changed { it.password = "other" }, changed { it.path = "/b" }
puts URI("https://ann:secret@example.org/a") + "//example.com/b", URI("https://ann:secret@example.org/a") + "b"
puts URI::HTTP.build(userinfo: "ann:secret", host: "example.org", port: 81)
