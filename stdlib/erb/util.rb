# frozen_string_literal: true

require "erb/escape"

class ERB
  # Escaping for use in templates.
  module Util
    include Escape

    # Escapes a value for a URL.
    def url_encode(value) = CGI.escapeURIComponent(value.to_s)

    alias h html_escape
    alias u url_encode
    module_function :h, :u, :html_escape, :url_encode
  end
end
