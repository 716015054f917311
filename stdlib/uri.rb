# frozen_string_literal: true

require "uri/common"
require "uri/generic"
require "uri/http"
require "uri/https"

# Takes URLs apart, joins them, and encodes their queries, by the rules of RFC 3986.
#
#   URI("https://example.com/a/b?q=1").merge("../c").to_s  # => "https://example.com/c"
module URI
  {File: "file", FTP: "ftp", LDAP: "ldap", LDAPS: "ldaps", MailTo: "mailto", WS: "ws", WSS: "wss"}.each do |name, scheme|
    autoload name, "uri/#{scheme}"
    Schemes.autoload scheme.upcase, "uri/#{scheme}"
  end
end
