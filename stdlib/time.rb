require "date"

# Reading times from strings, and writing them as mail and HTTP do.
class Time
  VERSION = "0.4.2"

  class << self
    # Reads a time that is written in any of the usual ways. Parts larger than any that are given come from `now`.
    # A block turns the year as it is written into the real one.
    #
    #   Time.parse("9 March 2024 2:30pm UTC")  # => 2024-03-09 14:30:00 UTC
    def parse(text, now = nil, &block) = from_parts(text, Date._parse(text, block.nil?), now, &block)

    # Reads a string that starts with the given format, whose directives are those of `strftime`.
    #
    #   Time.strptime("09/03/2024 +0100", "%d/%m/%Y %z")  # => 2024-03-09 00:00:00 +0100
    def strptime(text, format, now = nil, &)
      parts = Date._strptime(text, format) or raise ArgumentError, "invalid date or strptime format - '#{text}' '#{format}'"
      return from_seconds(parts) if parts[:seconds]

      parts.update(day_parts(Date.strptime(text, format))) if in_weeks?(parts)
      from_parts(text, parts, now, &)
    end

    # Reads a time in the ISO 8601 format that XML Schema uses.
    #
    #   Time.iso8601("2024-03-09T14:30:00.5Z")  # => 2024-03-09 14:30:00.5 UTC
    def xmlschema(text)
      pattern = /\A\s*(-?\d+)-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d(?:\.\d+)?)(Z|[-+]\d\d(?::?\d\d)?)?\s*\z/i
      match = pattern.match(text) or raise ArgumentError, "invalid xmlschema format: #{text.inspect}"
      *fields, second, zone = match.captures
      in_named_zone([*fields.map(&:to_i), second.to_r], zone)
    end
    alias iso8601 xmlschema

    # Reads a time as mail headers have it.
    def rfc2822(text)
      pattern = /\A\s*(?:(?:mon|tue|wed|thu|fri|sat|sun)\s*,\s*)?(\d\d?)\s+
                 (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\s+(\d{2,})\s+
                 (\d\d)\s*:\s*(\d\d)(?:\s*:\s*(\d\d))?\s+([-+]\d{4}|UTC?|GMT|[ECMP][SD]T|[A-IK-Z])/ix
      match = pattern.match(text) or raise ArgumentError, "not RFC 2822 compliant date: #{text.inspect}"
      day, month, year, *clock, zone = match.captures
      century = year.size > 3 ? 0 : (year.to_i < 50 ? 2000 : 1900)
      in_named_zone([year.to_i + century, month, day.to_i, *clock.map(&:to_i)], zone)
    end
    alias rfc822 rfc2822

    # Reads a time as HTTP headers have it.
    def httpdate(text)
      parts = Date._httpdate(text)
      raise ArgumentError, "not RFC 2616 compliant date: #{text.inspect}" if parts.empty?

      utc(*parts.values_at(:year, :mon, :mday, :hour, :min, :sec))
    end

    # Returns the seconds that a zone such as "EST" or "+09:00" is ahead of UTC, or nil if that is not known.
    def zone_offset(zone, year = nil)
      if zone.match?(/\A(?:[-+]\d\d(?:(:?)\d\d(?:\1\d\d)?)?|UTC?|GMT|[ECMP][SD]T|[A-IK-Z])\z/i)
        Date._strptime(zone, "%z")[:offset]
      else
        [1, 7].map { local(year || now.year, it) }.find { it.zone&.casecmp?(zone) }&.utc_offset
      end
    end

    private

    # The time is a local one if the zone is unknown.
    def in_named_zone(fields, zone)
      return utc(*fields) if zone == "Z" || zone == "UTC"

      offset = zone && zone_offset(zone, fields.first) or return local(*fields)
      with_offset(utc(*fields) - offset, zone, offset)
    end

    # An offset that agrees with the local zone gives a local time.
    def with_offset(time, zone, offset)
      return time.utc if offset == 0 && zone.match?(/\A(?:Z|UTC|-00(?::?00)?)\z/i)

      time.localtime.utc_offset == offset ? time : time.localtime(offset)
    end

    # Gems that add a format of their own, such as rss, call these two.
    def apply_offset(*fields, offset) = (utc(*fields) - offset).to_a.first(6).reverse

    def force_zone!(time, zone, offset = nil) = (offset ||= zone_offset(zone)) ? with_offset(time, zone, offset) : time.localtime

    def from_seconds(parts)
      seconds, fraction = parts[:seconds], parts.fetch(:sec_fraction, 0)
      time = at(seconds < 0 ? seconds - fraction : seconds + fraction)
      parts[:offset] ? with_offset(time, parts[:zone], parts[:offset]) : time
    end

    def in_weeks?(parts) = parts[:cwyear] || parts[:cweek] || parts[:cwday] || parts[:wnum0] || parts[:wnum1]

    def day_parts(date) = {year: date.year, mon: date.month, mday: date.day}

    def from_parts(text, parts, now)
      parts[:year] = yield(parts[:year]) if block_given? && parts[:year]
      parts = day_parts(Date.ordinal(parts[:year] || (now || self.now).year, parts[:yday])).merge(parts) if parts[:yday]
      fields = parts[:year] ? whole_fields(parts) : fields_from_now(text, parts, now || self.now)
      fields[5] += parts[:sec_fraction] if parts[:sec_fraction]
      in_named_zone(fields, parts[:zone])
    end

    def whole_fields(parts) = [parts[:year], parts[:mon] || 1, parts[:mday] || 1, parts[:hour] || 0, parts[:min] || 0, parts[:sec] || 0]

    # Those that are larger than any given come from `now`.
    def fields_from_now(text, parts, now)
      names = %i[year mon mday hour min sec sec_fraction]
      given = names.index { parts[it] } or raise ArgumentError, "no time information in #{text.inspect}"
      now = now.getlocal(parts[:zone] && zone_offset(parts[:zone], now.year)) if now.respond_to?(:getlocal)
      larger = names.first(given).zip(%i[year mon day hour min sec]).select { |_, reader| now.respond_to?(reader) }
      whole_fields({year: 1970, **larger.to_h.transform_values { now.public_send(it) }, **parts})
    end
  end

  # Returns the time as mail headers have it.
  #
  #   Time.utc(2024, 3, 9).rfc2822  # => "Sat, 09 Mar 2024 00:00:00 -0000"
  def rfc2822 = strftime(utc? ? "%a, %d %b %Y %T -0000" : "%a, %d %b %Y %T %z")
  alias rfc822 rfc2822

  # Returns the time as HTTP headers have it.
  #
  #   Time.utc(2024, 3, 9).httpdate  # => "Sat, 09 Mar 2024 00:00:00 GMT"
  def httpdate = getutc.strftime("%a, %d %b %Y %T GMT")
end
