# frozen_string_literal: true

class Logger
  # The days, weeks and months by which a log can be rotated.
  module Period
    module_function

    # Returns when the period that `now` is in ends.
    def next_rotate_time(now, period)
      case period.to_s
      when "daily" then midnight(now, 1)
      when "weekly" then midnight(now, 7 - now.wday)
      when "monthly" then Time.local(now.year + now.month / 12, now.month % 12 + 1)
      when "now", "everytime" then now
      else raise ArgumentError, "invalid :shift_age #{period.inspect}, should be daily, weekly, monthly, or everytime"
      end
    end

    # Returns the last second of the period before the one that `now` is in.
    def previous_period_end(now, period)
      case period.to_s
      when "daily" then midnight(now, 0) - 1
      when "weekly" then midnight(now, -now.wday) - 1
      when "monthly" then Time.local(now.year, now.month) - 1
      else next_rotate_time(now, period)
      end
    end

    # Counting from noon keeps a change of the clocks from mattering.
    def midnight(now, days_later) = (Time.local(now.year, now.month, now.day, 12) + days_later * 86_400).then { Time.local(it.year, it.month, it.day) }
    private_class_method :midnight
  end
end
