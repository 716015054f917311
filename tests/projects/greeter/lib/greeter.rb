require "bundler/setup"
Bundler.require

module Greeter
  autoload :Card, File.expand_path("greeter/card", __dir__)
end
