# frozen_string_literal: true

class ERB
  VERSION = "6.0.1"
end
