# frozen_string_literal: true

require "optparse"

class OptionParser
  # Declares an option for each keyword of a method, which stores its value in `options`. `details` gives more
  # arguments for `on`, by keyword. Returns `options`.
  def define_by_keywords(options, method, **details)
    method.parameters.each do |kind, name|
      next unless kind in :key | :keyreq

      value = kind == :key ? "[=#{name.upcase}]" : "=#{name.upcase}"
      define("--#{name}#{value}", *details[name]) { options[name] = it }
    end
    options
  end
end
