# frozen_string_literal: true

# Of the CGI library, Ruby 4.0 keeps only the escaping functions.
require "cgi/escape"
