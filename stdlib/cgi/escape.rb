require "cgi.so"

CGI.include(CGI::Escape).extend(CGI::Escape)
