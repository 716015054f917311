class CGI
  def self.mine = :kept
end
require "cgi/escape"

p CGI.mine, CGI::Escape, CGI.escape("é *~"), CGI.unescape("%C3%A9+%zz%4"), CGI.unescapeHTML("&&#x41;&#66;&#;&nbsp;&#1114112;&lt")
p CGI.escapeHTML("<'>".encode("UTF-16LE")).encode("UTF-8"), CGI.escapeElement("<A href='x'><b>", ["a"])
