class Date
  # Converts between Julian day numbers and the calendars. Each conversion gives nil for a day that does not exist.
  module Calendar
    # The days after which both calendars, and the weeks, repeat. Ruby's Marshal format counts them separately.
    PERIOD = 213_447_717

    # The first day of each Japanese era, and the year before its first.
    ERAS = {
      "R" => [2_458_605, 2018], "H" => [2_447_535, 1988], "S" => [2_424_875, 1925],
      "T" => [2_419_614, 1911], "M" => [2_405_160, 1867]
    }.freeze

    class << self
      def number(value, name)
        value.is_a?(Numeric) ? value : raise(TypeError, "invalid #{name} (not numeric)")
      end

      # The year, month and day. Years are counted from March here, so that the leap day comes last.
      def split(jd, start)
        centuries, days = jd < start ? [0, jd + 32_082] : quarter_divmod(jd + 32_044, 146_097)
        years, days = quarter_divmod(days, 1461)
        months = (5 * days + 2) / 153
        [100 * centuries + years - 4800 + months / 10, (months + 2) % 12 + 1, days - (153 * months + 2) / 5 + 1]
      end

      def civil(year, month, day, start)
        year, month, day = number(year, "year").to_i, number(month, "month").to_i, number(day, "day").to_i
        month += 13 if month < 0
        return unless month.between?(1, 12)

        jd = day < 0 ? join(year + month / 12, month % 12 + 1, 1, start) + day : join(year, month, day, start)
        found = split(jd, start)
        jd if found[0] == year && found[1] == month && (day < 0 || found[2] == day)
      end

      def ordinal(year, yday, start)
        year, yday = number(year, "year").to_i, number(yday, "yday").to_i
        pick(new_year(year, start)...new_year(year + 1, start), yday, 1)
      end

      def commercial(year, week, day, start)
        year, week, day = number(year, "year").to_i, number(week, "cweek").to_i, number(day, "cwday").to_i
        monday = pick(first_monday(year, start)...first_monday(year + 1, start), week, 7)
        monday && pick(monday...monday + 7, day, 1)
      end

      # The day in a week of `%U` or `%W`, whose weeks begin on `first_weekday`.
      def in_week(year, week, weekday, first_weekday, start)
        first = new_year(year, start)
        jd = first + (first_weekday - first - 1) % 7 + (week - 1) * 7 + (weekday - first_weekday) % 7
        jd if split(jd, start).first == year
      end

      def new_year(year, start) = join(year, 1, 1, start)

      def first_monday(year, start) = (new_year(year, start) + 3) / 7 * 7

      private

      def join(year, month, day, start)
        years, months = ((year + 4800) * 12 + month - 3).divmod(12)
        julian = day + (153 * months + 2) / 5 + 365 * years + years / 4 - 32_083
        gregorian = julian - years / 100 + years / 400 + 38
        gregorian < start ? julian : gregorian
      end

      # Divides days among periods of which four take `length` days.
      def quarter_divmod(days, length)
        periods = (4 * days + 3) / length
        [periods, days - length * periods / 4]
      end

      # The start of the nth stretch of `size` days in the range, from its end if `nth` is negative.
      def pick(days, nth, size)
        jd = nth < 0 ? days.end + nth * size : days.begin + (nth - 1) * size
        jd if days.cover?(jd)
      end
    end
  end
  private_constant :Calendar
end
