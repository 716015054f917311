require "erb"

module Greeter
  class Card
    TEMPLATES = File.expand_path("../../templates", __dir__)

    def self.kinds = Dir.glob("*.erb", base: TEMPLATES).map { File.basename(it, ".erb") }

    def self.write(kind, name) = ERB.new(File.read("#{TEMPLATES}/#{kind}.erb")).result_with_hash(name:)
  end
end
