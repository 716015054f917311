# frozen_string_literal: true

class Logger
  # The default layout of an entry.
  class Formatter
    Format = "%.1s, [%s #%d] %5s -- %s: %s\n"
    DatetimeFormat = "%Y-%m-%dT%H:%M:%S.%6N"

    attr_accessor :datetime_format

    # Returns the text of an entry.
    def call(severity, time, program, message)
      format(Format, severity, format_datetime(time), Process.pid, severity, program, msg2str(message))
    end

    private

    def format_datetime(time) = time.strftime(@datetime_format || DatetimeFormat)

    def msg2str(message)
      case message
      when String then message
      when Exception then "#{message.message} (#{message.class})\n#{message.backtrace&.join("\n")}"
      else message.inspect
      end
    end
  end
end
