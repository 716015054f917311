# frozen_string_literal: true

require "psych"

module Psych
  module Handlers
    # Keeps the events, so that they can be sent to another handler later.
    class Recorder < Handler
      # Each event's name and arguments.
      def events = @events ||= []

      EVENTS.each { |name| define_method(name) { |*arguments| events << [name, arguments] } }
    end
  end
end
