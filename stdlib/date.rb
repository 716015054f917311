require "date.so"
require "date/calendar"
require "date/reading"

# A day in the calendar. Days before the `start` of the Gregorian calendar are in the Julian one.
#
#   Date.new(2024, 2, 28) + 2 == Date.parse("1 March 2024")  # => true
class Date
  include Comparable

  # The error for a date that does not exist or cannot be read.
  class Error < ArgumentError; end

  autoload :Infinity, "date/infinity"
  autoload :Parser, "date/parser"
  autoload :Template, "date/template"
  private_constant :Parser, :Template

  # The first Gregorian day in Italy, 15 October 1582, as a Julian day number.
  ITALY = 2_299_161
  # The first Gregorian day in England, 14 September 1752.
  ENGLAND = 2_361_222
  # As a `start`, makes every day a Julian one.
  JULIAN = Float::INFINITY
  # As a `start`, makes every day a Gregorian one.
  GREGORIAN = -Float::INFINITY

  names = ->(list) { list.map { it&.encode("US-ASCII").freeze }.freeze }
  MONTHNAMES = names[[nil, *%w[January February March April May June July August September October November December]]]
  DAYNAMES = names[%w[Sunday Monday Tuesday Wednesday Thursday Friday Saturday]]
  ABBR_MONTHNAMES = names[MONTHNAMES.map { it&.slice(0, 3) }]
  ABBR_DAYNAMES = names[DAYNAMES.map { it[0, 3] }]

  DAY = 86_400
  BILLION = 1_000_000_000
  UNIX_EPOCH = 2_440_588
  PATTERN_KEYS = %i[year month day yday wday].freeze
  private_constant :DAY, :BILLION, :UNIX_EPOCH, :PATTERN_KEYS

  class << self
    # Makes a date from its year, month and day. A negative month or day counts from the end.
    #
    #   Date.civil(2024, 2, -1).to_s  # => "2024-02-29"
    def civil(...) = new(...)

    # Makes the date with a Julian day number.
    def jd(jd = 0, start = ITALY) = build(Calendar.number(jd, "jd").floor, 0, 0, start)

    # Makes a date from its year and its day in that year.
    def ordinal(year = -4712, yday = 1, start = ITALY) = jd(Calendar.ordinal(year, yday, start) || invalid, start)

    # Makes a date from its ISO 8601 year, week and day of the week.
    def commercial(year = -4712, week = 1, day = 1, start = ITALY)
      jd(Calendar.commercial(year, week, day, start) || invalid, start)
    end

    # Returns the current date in the local zone.
    def today(start = ITALY) = jd(Time.now.to_date.jd, start)

    # Returns whether there is such a day.
    #
    #   Date.valid_date?(2023, 2, 29)  # => false
    def valid_civil?(year, month, day, start = ITALY) = exists?(:civil, year, month, day, start)
    alias valid_date? valid_civil?

    # Returns whether the year has such a day.
    def valid_ordinal?(year, yday, start = ITALY) = exists?(:ordinal, year, yday, start)

    # Returns whether there is such a day in the ISO 8601 calendar of weeks.
    def valid_commercial?(year, week, day, start = ITALY) = exists?(:commercial, year, week, day, start)

    # Returns whether the argument can be a Julian day number.
    def valid_jd?(jd, _start = ITALY) = jd.respond_to?(:to_int)

    # Returns whether the year is a leap year in the Gregorian calendar.
    def gregorian_leap?(year) = julian_leap?(year) && (year % 100 != 0 || year % 400 == 0)
    alias leap? gregorian_leap?

    # Returns whether the year is a leap year in the Julian calendar.
    def julian_leap?(year) = Calendar.number(year, "year") % 4 == 0

    private

    def build(...) = allocate.__send__(:assign, ...)

    def invalid = raise(Error, "invalid date")

    def exists?(kind, *parts) = parts.all? { it.respond_to?(:to_int) } && !Calendar.public_send(kind, *parts).nil?
  end

  # The Julian day number: the days since 1 January 4713 BC.
  attr_reader :jd

  # Makes a date from its year, month and day.
  #
  #   Date.new(2024, 3, 9).to_s  # => "2024-03-09"
  def initialize(year = -4712, month = 1, day = 1, start = ITALY)
    assign(Calendar.civil(year, month, day, start) || raise(Error, "invalid date"), 0, 0, start)
  end

  # Returns the year.
  def year = @civil[0]

  # Returns the month, from 1 to 12.
  def month = @civil[1]
  alias mon month

  # Returns the day of the month.
  def day = @civil[2]
  alias mday day

  # Returns the day of the year, from 1 to 366.
  def yday = @jd - Calendar.new_year(year, @start) + 1

  # Returns the day of the week, where Sunday is 0.
  def wday = (@jd + 1) % 7

  # Returns the day of the week, from 1 for Monday to 7.
  def cwday = @jd % 7 + 1

  # Returns the year that the date's ISO 8601 week belongs to.
  def cwyear = [year + 1, year, year - 1].find { Calendar.first_monday(it, @start) <= @jd }

  # Returns the number of the ISO 8601 week.
  #
  #   Date.new(2021, 1, 3).cweek  # => 53
  def cweek = (@jd - Calendar.first_monday(cwyear, @start)) / 7 + 1

  DAYNAMES.each_with_index { |name, number| define_method(:"#{name.downcase}?") { wday == number } }

  # Returns the astronomical Julian day, which starts at noon in UTC.
  def ajd = Rational(instant, DAY * BILLION) - Rational(1, 2)

  # Returns the astronomical modified Julian day.
  def amjd = ajd - Rational(4_800_001, 2)

  # Returns the modified Julian day number.
  def mjd = @jd - 2_400_001

  # Returns the Lilian day number, which counts from the start of the Gregorian calendar.
  def ld = @jd - ITALY + 1

  # Returns the part of the day that has passed.
  def day_fraction = @time.zero? && !is_a?(DateTime) ? 0 : Rational(@time, DAY * BILLION)

  # Returns the Julian day number of the first Gregorian day.
  def start = @start.to_f

  # Returns whether the date is in the Julian calendar.
  def julian? = @jd < @start

  # Returns whether the date is in the Gregorian calendar.
  def gregorian? = !julian?

  # Returns whether the date's year has a 29 February.
  def leap? = julian? ? Date.julian_leap?(year) : Date.gregorian_leap?(year)

  # Returns the same day with another start for the Gregorian calendar.
  def new_start(start = ITALY) = copy(@jd, @time, @offset, start)

  # Returns the same day as Italy counted it.
  def italy = new_start(ITALY)

  # Returns the same day as England counted it.
  def england = new_start(ENGLAND)

  # Returns the same day in the Julian calendar.
  def julian = new_start(JULIAN)

  # Returns the same day in the Gregorian calendar.
  def gregorian = new_start(GREGORIAN)

  # Returns the date that is some days later.
  #
  #   (Date.new(2024, 12, 31) + 1).to_s  # => "2025-01-01"
  def +(other)
    return copy(@jd + other, @time) if other.is_a?(Integer)
    raise TypeError, "expected numeric" unless other.is_a?(Numeric) && other.to_r.is_a?(Rational)

    nanoseconds = other.to_r * DAY * BILLION
    copy(@jd, @time + (other.is_a?(Float) ? nanoseconds.round : nanoseconds))
  end

  # Returns the date that is some days earlier, or the days since another date.
  #
  #   Date.new(2024, 3, 1) - Date.new(2024, 2, 1)  # => (29/1)
  def -(other)
    return Rational(instant - other.instant, DAY * BILLION) if other.is_a?(Date)
    raise TypeError, "expected numeric" unless other.is_a?(Numeric)

    self + -other
  end

  # Returns the date that is some months later, or the last day of that month if it is too short.
  #
  #   (Date.new(2024, 1, 31) >> 1).to_s  # => "2024-02-29"
  def >>(other)
    years, months = (year * 12 + month - 1 + other).floor.divmod(12)
    last = day.downto(1).find { Calendar.civil(years, months + 1, it, @start) }
    copy(Calendar.civil(years, months + 1, last, @start), @time)
  end

  # Returns the date that is some months earlier.
  def <<(other)
    raise TypeError, "expected numeric" unless other.is_a?(Numeric)

    self >> -other
  end

  # Returns the next day.
  def succ = self + 1
  alias next succ

  # Returns the date that is some days later.
  def next_day(count = 1) = self + count

  # Returns the date that is some days earlier.
  def prev_day(count = 1) = self - count

  # Returns the date that is some months later.
  def next_month(count = 1) = self >> count

  # Returns the date that is some months earlier.
  def prev_month(count = 1) = self << count

  # Returns the date that is some years later.
  def next_year(count = 1) = self >> count * 12

  # Returns the date that is some years earlier.
  def prev_year(count = 1) = self << count * 12

  # Calls the block with each date up to the limit, a number of days apart.
  #
  #   Date.new(2024, 1, 1).step(Date.new(2024, 1, 20), 7).map(&:day)  # => [1, 8, 15]
  def step(limit, by = 1)
    return to_enum(:step, limit, by) unless block_given?

    direction = by <=> 0 or raise ArgumentError, "#{by.inspect} not comparable with 0"
    date = self
    until (direction > 0 && date > limit) || (direction < 0 && date < limit)
      yield date
      date += by
    end
    self
  end

  # Calls the block with each day up to the last.
  def upto(last, &block) = block ? step(last, 1, &block) : to_enum(:upto, last)

  # Calls the block with each day back to the first.
  def downto(first, &block) = block ? step(first, -1, &block) : to_enum(:downto, first)

  # Compares with another date, or with an astronomical Julian day.
  def <=>(other)
    case other
    when Date then instant <=> other.instant
    when Numeric then ajd <=> other
    else other.coerce(self).then { |left, right| left <=> right } if other.respond_to?(:coerce)
    end
  end

  # Returns whether the other is on the same day.
  def ===(other) = @jd == (other.is_a?(Date) ? other.jd : other)

  # Returns whether the other is a date with the same instant.
  def eql?(other) = other.is_a?(Date) && self == other

  # Returns a hash code of the instant.
  def hash = instant.hash

  # Returns the named parts, or all of them for nil. Pattern matching uses it.
  def deconstruct_keys(names)
    raise TypeError, "wrong argument type #{names.class} (expected Array or nil)" unless names in Array | nil

    (names || pattern_keys).each_with_object({}) do |name, parts|
      parts[name] = __send__(name) if pattern_keys.include?(name)
    end
  end

  # Returns the date as in "2024-03-09".
  def to_s = fixed("%F")

  # Returns the date in the ISO 8601 format.
  def iso8601 = fixed("%F")
  alias xmlschema iso8601

  # Returns the date and time in the RFC 3339 format.
  def rfc3339 = fixed("%FT%T%:z")

  # Returns the date as mail headers have it.
  def rfc2822 = fixed("%a, %-d %b %Y %T %z")
  alias rfc822 rfc2822

  # Returns the date as HTTP headers have it.
  def httpdate = in_offset(0).strftime("%a, %d %b %Y %T GMT")

  # Returns the date as C's `asctime` writes it.
  def ctime = fixed("%c")
  alias asctime ctime

  # Returns the date with its year in a Japanese era.
  def jisx0301
    letter, (_, base) = Calendar::ERAS.find { |_, (first_day, _)| @jd >= first_day }
    fixed(letter ? format("%s%02d.%%m.%%d", letter, year - base) : "%F")
  end

  # Describes the date, with its Julian day number and time in UTC.
  def inspect
    jd, seconds, nanoseconds = utc_parts
    format("#<%s: %s ((%dj,%ds,%sn),%+ds,%.0fj)>", self.class, self, jd, seconds, nanoseconds.inspect, @offset, start)
  end

  # Returns the date itself.
  def to_date = self

  # Returns the start of the day as a DateTime.
  def to_datetime = DateTime.jd(@jd, 0, 0, 0, 0, @start)

  # Returns the start of the day in the local zone.
  def to_time = gregorian.then { Time.local(it.year, it.month, it.day) }

  # Gives Marshal the same fields as Ruby does.
  def marshal_dump = utc_parts.then { |jd, *time| [*jd.divmod(Calendar::PERIOD), *time, @offset, start] }

  # Restores what `marshal_dump` gave.
  def marshal_load(fields)
    periods, jd, seconds, nanoseconds, offset, start = fields
    assign(periods * Calendar::PERIOD + jd, (seconds + offset) * BILLION + nanoseconds, offset, start)
  end

  protected

  # The nanoseconds in UTC since the start of day zero.
  def instant = (@jd * DAY - @offset) * BILLION + @time

  private

  # The time is in nanoseconds since the local midnight, and may run over into other days.
  def assign(jd, time, offset, start)
    days, @time = (time.denominator == 1 ? time.to_i : time).divmod(DAY * BILLION)
    @jd = jd + days
    @offset = offset
    @start = start
    @civil = Calendar.split(@jd, start)
    self
  end

  def copy(jd, time, offset = @offset, start = @start) = self.class.allocate.__send__(:assign, jd, time, offset, start)

  def in_offset(offset) = copy(@jd, @time + (offset - @offset) * BILLION, offset)

  def fixed(format) = strftime(format).force_encoding(Encoding::US_ASCII)

  def utc_parts = instant.divmod(DAY * BILLION).then { |jd, time| [jd, *time.divmod(BILLION)] }

  def pattern_keys = PATTERN_KEYS

  def hour = @time.div(3600 * BILLION)

  def min = @time.div(60 * BILLION) % 60

  def sec = @time.div(BILLION) % 60

  def zone = format("%s%02d:%02d", @offset < 0 ? "-" : "+", *(@offset.abs / 60).divmod(60))

  def nanoseconds = @time % BILLION

  def offset_seconds = @offset

  def epoch_seconds = instant.div(BILLION) - UNIX_EPOCH * DAY
end

require "date/date_time"
