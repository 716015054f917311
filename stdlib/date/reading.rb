# Making dates from strings. A method whose name starts with an underscore gives the parts that the string has.
class Date
  class << self
    # Returns the parts of a date and time that is written in any of the usual ways.
    #
    #   Date._parse("9 March")  # => {mon: 3, mday: 9}
    def _parse(text, complete_year = true, limit: 128) = Parser.new(checked(text, limit)).parse(complete_year)

    # Reads a date that is written in any of the usual ways. Two-digit years are from 1969 to 2068.
    #
    #   Date.parse("Sat, 9th Mar 2024").to_s  # => "2024-03-09"
    def parse(text = "-4712-01-01", complete_year = true, start = ITALY, limit: 128)
      from_parts(_parse(text, complete_year, limit:), start)
    end

    # Returns the parts of a string that has the given format, or nil.
    def _strptime(text, format = "%F") = Template.new(checked(text, nil)).read(checked(format, nil))

    # Reads a string that has exactly the given format, whose directives are those of `strftime`.
    #
    #   Date.strptime("03/09/2024", "%m/%d/%Y").to_s  # => "2024-03-09"
    def strptime(text = "-4712-01-01", format = "%F", start = ITALY) = from_parts(_strptime(text, format), start)

    %i[iso8601 xmlschema rfc3339 rfc2822 rfc822 httpdate jisx0301].each do |standard|
      # Each standard has a pair of methods like `_parse` and `parse`, which accept only its own forms.
      define_method(:"_#{standard}") do |text, limit: 128|
        text && Parser::STANDARDS[standard].match?(checked(text, limit)) ? _parse(text, limit:) : {}
      end
      define_method(standard) do |text = jd.public_send(standard), start = ITALY, limit: 128|
        from_parts(public_send(:"_#{standard}", text, limit:), start)
      end
    end

    private

    def checked(text, limit)
      string = String.try_convert(text) or raise TypeError, "no implicit conversion of #{text.class} into String"
      raise ArgumentError, "string length (#{string.size}) exceeds the limit #{limit}" if limit && string.size > limit
      raise ArgumentError, "invalid string (not ASCII compatible)" unless string.encoding.ascii_compatible?

      string
    end

    def from_parts(parts, start)
      invalid if parts.nil? || parts.key?(:leftover)
      parts = parts.merge(parts_of_instant(parts[:seconds] + (parts[:offset] || 0))) if parts[:seconds]
      from_day(day_of(parts, start) || invalid, parts, start)
    end

    def from_day(jd, _parts, start) = jd(jd, start)

    def parts_of_instant(seconds)
      time = Time.at(seconds, in: "UTC")
      {jd: UNIX_EPOCH + seconds.div(DAY), hour: time.hour, min: time.min, sec: time.sec, sec_fraction: time.subsec}
    end

    # Parts that are larger than any given come from today, and smaller ones are the first.
    def day_of(parts, start)
      year, weekday = parts[:year], parts[:wday] || parts[:cwday]&.modulo(7)
      return parts[:jd] if parts[:jd]
      return Calendar.civil(year, parts[:mon], parts[:mday], start) if year && parts[:mon] && parts[:mday]
      return Calendar.ordinal(year || Date.today.year, parts[:yday], start) if parts[:yday]

      day_in_week(parts, weekday, start) { partial_day(parts, weekday, start) }
    end

    def day_in_week(parts, weekday, start)
      if parts[:cweek] || parts[:cwyear]
        day = weekday == 0 ? 7 : weekday || 1
        Calendar.commercial(parts[:cwyear] || Date.today.cwyear, parts[:cweek] || 1, day, start)
      elsif (week = parts[:wnum0] || parts[:wnum1])
        first = parts[:wnum0] ? 0 : 1
        Calendar.in_week(parts[:year] || Date.today.year, week, weekday || first, first, start)
      else
        yield
      end
    end

    def partial_day(parts, weekday, start)
      today, (year, month, day) = Date.today, parts.values_at(:year, :mon, :mday)
      return Calendar.new_year(year, start).then { it + (weekday - it - 1) % 7 } if year && weekday && !month && !day

      if year || month || day
        return Calendar.civil(year || today.year, month || (year ? 1 : today.month), day || 1, start)
      end
      return today.jd - today.wday + weekday if weekday

      today.jd if self <= DateTime && (parts.keys & %i[hour min sec]).any?
    end
  end
end
