# A date with a time of day and an offset from UTC.
#
#   DateTime.new(2024, 3, 9, 14, 30, 0, "+01:00").to_s  # => "2024-03-09T14:30:00+01:00"
class DateTime < Date
  class << self
    undef_method :today

    # Makes a time on the day with a Julian day number.
    def jd(jd = 0, hour = 0, min = 0, sec = 0, offset = 0, start = Date::ITALY)
      day, fraction = Calendar.number(jd, "jd").divmod(1)
      build(day.to_i, (fraction.to_r * DAY * BILLION).round + time_of(hour, min, sec), offset_of(offset), start)
    end

    # Makes a time on a day of a year.
    def ordinal(year = -4712, yday = 1, hour = 0, min = 0, sec = 0, offset = 0, start = Date::ITALY)
      jd(Date.ordinal(year, yday, start).jd, hour, min, sec, offset, start)
    end

    # Makes a time on a day of an ISO 8601 week.
    def commercial(year = -4712, week = 1, day = 1, hour = 0, min = 0, sec = 0, offset = 0, start = Date::ITALY)
      jd(Date.commercial(year, week, day, start).jd, hour, min, sec, offset, start)
    end

    # Returns the current time, with the local offset.
    def now(start = Date::ITALY) = Time.now.to_datetime.new_start(start)

    # Reads a string that has exactly the given format.
    def strptime(text = "-4712-01-01T00:00:00+00:00", format = "%FT%T%z", start = Date::ITALY) = super

    # Returns the parts of a string that has the given format, or nil.
    def _strptime(text, format = "%FT%T%z") = super

    private

    # The nanoseconds since midnight. A negative part counts back from the end, and only seconds have fractions.
    def time_of(hour, min, sec)
      parts = {"hour" => [hour, 24], "minute" => [min, 60], "second" => [sec, 60]}
      hour, min, sec = parts.map { |name, (part, limit)| Calendar.number(part, name) < 0 ? part + limit : part }
      raise Date::Error, "invalid fraction" if hour % 1 != 0 || min % 1 != 0

      seconds = (hour.to_r * 60 + min.to_r) * 60 + sec.to_r
      invalid unless hour >= 0 && (0...60).cover?(min) && (0...60).cover?(sec) && seconds <= DAY
      sec.is_a?(Float) ? (seconds * BILLION).round : seconds * BILLION
    end

    # The seconds in an offset that is a zone's name or a fraction of a day. One that makes no sense counts as none.
    def offset_of(offset)
      seconds = offset.is_a?(String) ? Parser.offset_of(offset) : (offset.to_r * DAY).round
      seconds && seconds.abs <= DAY ? seconds : 0
    end

    def from_day(jd, parts, start)
      seconds = parts.fetch(:sec, 0).then { it == 60 ? 59 : it } + parts.fetch(:sec_fraction, 0)
      jd(jd, parts.fetch(:hour, 0), parts.fetch(:min, 0), seconds, Rational(parts[:offset] || 0, DAY), start)
    end
  end

  # Makes a time from its parts. The offset is a string such as "+09:00", or a fraction of a day.
  def initialize(year = -4712, month = 1, day = 1, hour = 0, min = 0, sec = 0, offset = 0, start = Date::ITALY)
    super(year, month, day, start)
    raise Date::Error, "invalid fraction" if day % 1 != 0 && [hour, min, sec].any?(&:nonzero?)

    time = (day.to_r % 1 * DAY * BILLION).round + DateTime.__send__(:time_of, hour, min, sec)
    assign(@jd, time, DateTime.__send__(:offset_of, offset), start)
  end

  public :hour, :min, :sec, :zone
  alias minute min
  alias second sec

  # Returns the fraction of the second.
  def sec_fraction = Rational(nanoseconds, BILLION)
  alias second_fraction sec_fraction

  # Returns the offset from UTC as a fraction of a day.
  def offset = Rational(@offset, DAY)

  # Returns the same instant with another offset.
  #
  #   DateTime.new(2024, 3, 9).new_offset("-05:00").hour  # => 19
  def new_offset(offset = 0) = in_offset(DateTime.__send__(:offset_of, offset))

  # Formats the time with the directives of `Time#strftime`.
  def strftime(format = "%FT%T%:z".encode("US-ASCII")) = super

  # Returns the time in the ISO 8601 format.
  def to_s = iso8601

  # Returns the time in the ISO 8601 format, with so many digits of the fraction of a second.
  def iso8601(digits = 0) = super() + clock(digits)
  alias xmlschema iso8601
  alias rfc3339 iso8601

  # Returns the time with its year in a Japanese era.
  def jisx0301(digits = 0) = super() + clock(digits)

  # Returns the day, without its time.
  def to_date = Date.jd(@jd, @start)

  # Returns the time itself.
  def to_datetime = self

  # Returns the same instant, with the same offset.
  def to_time = Time.at(epoch_seconds, nanoseconds, :nanosecond, in: @offset)

  private

  def clock(digits) = fixed(digits > 0 ? "T%T.%#{digits}N%:z" : "T%T%:z")

  def pattern_keys = super + %i[hour min sec sec_fraction zone]
end

class Time
  # Returns the time itself.
  def to_time = self

  # Returns the day that the time is on, in its zone.
  #
  #   Time.utc(2024, 3, 9, 23).to_date.to_s  # => "2024-03-09"
  def to_date = Date.new(year, month, day, Date::GREGORIAN).italy

  # Returns the same instant, with the same offset.
  def to_datetime = DateTime.jd(to_date.jd, hour, min, sec + subsec, Rational(utc_offset, 86_400))
end
