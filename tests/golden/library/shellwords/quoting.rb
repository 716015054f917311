require "shellwords"
require "base64"
require "cgi/escape"
p %q(a 'b c' "d\"e" f\ g '').shellsplit, ["it's", "", "a\nb"].shelljoin, ("'open".shellsplit rescue $!.class)
p Base64.encode64("x" * 50), Base64.urlsafe_encode64("\xFB\xFF", padding: false), Base64.urlsafe_decode64("-_8").bytes
p CGI.escape("a b/é"), CGI.unescape("a+b%2F%C3%A9"), CGI.escapeHTML("<a href='x'>"), CGI.unescapeHTML("&lt;&#233;&#x41;&nope;")
