# frozen_string_literal: true

module Psych
  VERSION = "5.3.1"
  LIBYAML_VERSION = "0.2.5"
end
