# frozen_string_literal: true

require "psych/json/stream"
