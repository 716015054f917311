# frozen_string_literal: true

require "rubygems"

module Gem
  # The gems inside a packed program. They are all on the load path from the start.
  module Packed
    ROOT = "/<pack>"

    class << self
      def running? = RbConfig.ruby == "#{ROOT}/rbsub"

      # What Packing#manifest wrote.
      def manifest = @manifest ||= Marshal.load(File.binread("#{ROOT}/manifest"))

      def specs
        @specs ||= manifest[:gems].map do |fields, dependencies|
          Specification.new do |spec|
            fields.each { |name, value| spec.public_send(:"#{name}=", value) }
            dependencies.each { spec.add_dependency(*it) }
          end
        end
      end
    end
  end
end
