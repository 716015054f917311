# Makes instances of Date, or of a subclass, from strings. Date's class methods of the same names call these.
class Reader
  def initialize(date_class)
    @date_class = date_class
    @has_clock = date_class <= DateTime
  end

  def _parse(text, complete_year = true, limit: 128) = Parser.new(checked(text, limit)).parse(complete_year)

  def parse(text = "-4712-01-01", complete_year = true, start = Date::ITALY, limit: 128)
    from_parts(limit == 128 ? Date._parse(text, complete_year) : _parse(text, complete_year, limit:), start)
  end

  def strptime(text = @date_class.jd.to_s, format = usual_format, start = Date::ITALY)
    from_parts(Date._strptime(text, format), start)
  end

  # Each standard has a pair of methods like `_parse` and `parse`, which accept only its own forms.
  %i[iso8601 xmlschema rfc3339 rfc2822 httpdate jisx0301].each do |standard|
    define_method(:"_#{standard}") do |text, limit: 128|
      text.nil? ? {} : Standards.public_send(standard, checked(text, limit))
    end
    define_method(standard) do |text = @date_class.jd.public_send(standard), start = Date::ITALY, limit: 128|
      from_parts(public_send(:"_#{standard}", text, limit:), start)
    end
  end

  private

  def usual_format = @has_clock ? "%FT%T%z" : "%F"

  def invalid = raise(Date::Error, "invalid date")

  def checked(text, limit)
    string = String.try_convert(text) or raise TypeError, "no implicit conversion of #{text.class} into String"
    raise ArgumentError, "string length (#{string.size}) exceeds the limit #{limit}" if limit && string.size > limit
    raise ArgumentError, "invalid string (not ASCII compatible)" unless string.encoding.ascii_compatible?

    string
  end

  def from_parts(parts, start)
    invalid if parts.nil?
    parts = parts.merge(parts_of_instant(parts[:seconds] + (parts[:offset] || 0))) if parts[:seconds]
    jd = parts[:jd] || (day_of(parts, start) || invalid).jd
    @date_class.jd(jd, *(clock_of(parts) if @has_clock), start)
  end

  def clock_of(parts)
    seconds = parts.fetch(:sec, 0).then { it == 60 ? 59 : it } + parts.fetch(:sec_fraction, 0)
    [parts.fetch(:hour, 0), parts.fetch(:min, 0), seconds, Rational(parts[:offset] || 0, 86_400)]
  end

  def parts_of_instant(seconds)
    time = Time.at(seconds, in: "UTC")
    {jd: time.to_date.jd, hour: time.hour, min: time.min, sec: time.sec, sec_fraction: time.subsec}
  end

  # Parts that are larger than any given come from today, and smaller ones are the first.
  def day_of(parts, start)
    year, weekday = parts[:year], parts[:wday] || parts[:cwday]&.modulo(7)
    return Date.civil(year, parts[:mon], parts[:mday], start) if year && parts[:mon] && parts[:mday]
    return Date.ordinal(year || Date.today.year, parts[:yday], start) if parts[:yday]

    day_in_week(parts, weekday, start) { partial_day(parts, weekday, start) }
  end

  def day_in_week(parts, weekday, start)
    if parts[:cweek] || parts[:cwyear]
      day = weekday == 0 ? 7 : weekday || 1
      Date.commercial(parts[:cwyear] || Date.today.cwyear, parts[:cweek] || 1, day, start)
    elsif (week = parts[:wnum0] || parts[:wnum1])
      year, first = parts[:year] || Date.today.year, parts[:wnum0] ? 0 : 1
      date = first_weekday(year, first, start) + (week - 1) * 7 + ((weekday || first) - first) % 7
      date if date.year == year
    else
      yield
    end
  end

  def first_weekday(year, weekday, start) = Date.ordinal(year, 1, start).then { it + (weekday - it.wday) % 7 }

  def partial_day(parts, weekday, start)
    today, (year, month, day) = Date.today, parts.values_at(:year, :mon, :mday)
    return first_weekday(year, weekday, start) if year && weekday && !month && !day
    return Date.civil(year || today.year, month || (year ? 1 : today.month), day || 1, start) if year || month || day
    return today - today.cwday + parts[:cwday] if parts[:cwday]
    return today - today.wday + weekday if weekday

    today if @has_clock && parts.keys.intersect?(%i[hour min sec])
  end
end
