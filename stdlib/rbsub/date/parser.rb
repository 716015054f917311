# Finds the parts of a date in free text. Each step removes what it recognises: the weekday, the time, then the date.
class Parser
  MONTHS = %w[jan feb mar apr may jun jul aug sep oct nov dec].freeze
  DAYS = %w[sun mon tue wed thu fri sat].freeze

  # The year before the first of each Japanese era.
  ERAS = {"R" => 2018, "H" => 1988, "S" => 1925, "T" => 1911, "M" => 1867}.freeze

  MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
  ZONE = '(?:gmt|utc?)?[-+]\d+(?:[.,]\d+|:\d+(?::\d+)?)?|[a-z][a-z.\s]*\s(?:standard|daylight)\stime\b|[a-z]+(?:\sdst)?\b'
  ERA = '(?:(b\.?c\.?(?:e\.?)?)|a\.?d\.?|c\.?e\.?)(?![a-z])'
  ORDINAL = "(?:st|nd|rd|th)"

  # The seconds that a zone such as "EST" or "+05:30" is ahead of UTC, or nil.
  def self.offset_of(zone) = Date._strptime(zone, "%z")&.[](:offset)

  def self.full_year(year) = year + (year >= 69 ? 1900 : 2000)

  def self.fraction(digits) = Rational(digits.to_i, 10**digits.size)

  def initialize(text)
    @text = text.gsub(%r{[^-+',./:@a-zA-Z0-9\[\]]+}, " ")
    @parts = {}
  end

  def parse(complete_year)
    @completes_year = complete_year
    take(/\b(sun|mon|tue|wed|thu|fri|sat)[^-\/\d\s]*/io) { |name| store(wday: DAYS.index(name.downcase)) }
    time
    named_month || numeric_date || week_or_ordinal || lone_part || digits_only
    time_in_digits unless @parts[:hour]
    @is_before_christ ||= @text.match?(/\bb\.?c(?:\.?e)?\b/i)
    leftover_number
    finish
  end

  private

  # Removes the first match and yields its captures. Returns whether there was one.
  def take(pattern)
    match = pattern.match(@text) or return false
    @text = "#{match.pre_match} #{match.post_match}"
    yield(*match.captures)
    true
  end

  def store(parts) = parts.each { |name, value| @parts[name] = value.is_a?(String) ? value.to_i : value if value }

  def time
    @text = @text.sub(/(?<![\d:])(\d+) ?h(?: ?(\d+) ?m(?: ?(\d+) ?s)?)?(?=z?\b)/i) { $3 ? "#{$1}:#{$2}:#{$3}" : $2 ? "#{$1}:#{$2}" : "#{$1}:00" }
    pattern = /(?<!\d)(\d+)(?::(\d+)(?::(\d+)(?:[.,](\d+))?)?|(?=\s*[ap](?:m\b|\.m\.)))
               \s*(?:([ap])(?:m\b|\.m\.))?\s*((?!#{MONTHS.join("|")})(?:#{ZONE}))?/iox
    take(pattern) do |hour, min, sec, fraction, half, zone|
      hour = hour.to_i % 12 + (half.casecmp?("p") ? 12 : 0) if half
      @parts[:zone] = zone if zone
      store(hour:, min:, sec:, sec_fraction: fraction && Parser.fraction(fraction))
    end
  end

  def time_in_digits
    take(/\bt(\d\d)(\d\d)(\d\d)?(?:[.,](\d+))?(z|[-+]\d+(?::\d\d)?)?/i) do |hour, min, sec, fraction, zone|
      store(hour:, min:, sec:, sec_fraction: fraction && Parser.fraction(fraction))
      @parts[:zone] = zone if zone
    end
  end

  def named_month
    year = "(?:#{ERA})?\\s*('?-?\\d+#{ORDINAL}?)"
    month_first = /\b#{MONTH}[^-\d\s']*\s*('?\d+)[^-\d\s']*(?:[\s,]*#{year})?/io
    take(/('?\d+)[^-\d\s]*\s*#{MONTH}[^-\d\s']*(?:\s*#{year})?/io) { |day, month, *rest| named(day, month, *rest) } ||
      take(month_first) { |month, day, *rest| named(day, month, *rest) } ||
      take(/('?-?\d+)-#{MONTH}[^-.]*-('?-?\d+)/io) { |day, month, year| named(day, month, nil, year) } ||
      take(/\b#{MONTH}[^-.]*-('?-?\d+)(?:-('?-?\d+))?/io) { |month, day, year| named(day, month, nil, year) }
  end

  def named(day, month, era, year)
    @is_before_christ = !era.nil?
    store_date(year, (MONTHS.index(month.downcase) + 1).to_s, day)
  end

  def numeric_date
    take(/\b([mtshr])(\d+)\.(\d+)\.(\d+)/i) do |era, year, mon, mday|
      store(year: ERAS[era.upcase] + year.to_i, mon:, mday:)
    end || take(/('?[-+]?\d+)-(\d+)-('?-?\d+)/) { |*fields| store_date(*fields) } ||
      take(%r{('?-?\d+)/\s*('?\d+)(?:\D\s*('?-?\d+))?}) { |*fields| store_date(*fields) } ||
      take(/('?-?\d+)\.\s*('?\d+)\.\s*('?-?\d+)/) { |*fields| store_date(*fields) }
  end

  # The fields are in the order year, month, day, unless one of them can only be the year.
  def store_date(year, mon, mday)
    year, mon, mday = nil, year, mon if mday.nil?
    year, mon, mday = mon, mday, nil if year.nil? && year?(mon)
    year, mon, mday = mon, mday, year if year?(mon)
    year, mday = mday, year if year?(mday)
    @completes_year = false if year&.match?(/\A'?[-+]|\d{3}/)
    store({year:, mon:, mday:}.transform_values { it&.delete("'") })
  end

  def year?(field) = field&.match?(/\A'|\d{3}/)

  def week_or_ordinal
    week = /\b(\d\d|\d{4})?-?w(\d\d)(?:-?(\d))?(?:\b|(?=t))/i
    take(week) { |cwyear, cweek, cwday| store(cwyear:, cweek:, cwday:) } ||
      take(/-w-(\d)(?!\d)/i) { |cwday| store(cwday:) } ||
      take(/--(\d\d|-)-?(\d\d)?(?!\d)/) { |mon, mday| store(mon: (mon unless mon == "-"), mday:) } ||
      take(/(?:\b(\d\d|\d{4})|\B)-(\d{3})(?!\d)/) { |year, yday| store(year:, yday:) } ||
      take(/\A\s*(\d{4})-(\d\d)\s*\z/) { |year, mon| store(year:, mon:) }
  end

  def lone_part
    take(/'(\d+)\b/) { |year| store(year:) } ||
      take(/\b#{MONTH}\S*/io) { |name| store(mon: MONTHS.index(name.downcase) + 1) } ||
      take(/(\d+)#{ORDINAL}\b/io) { |mday| store(mday:) }
  end

  # The names and widths of the fields in a run of digits, by its length.
  LAYOUTS = {
    2 => {mday: 2}, 3 => {yday: 3}, 4 => {mon: 2, mday: 2}, 5 => {year: 2, yday: 3}, 6 => {year: 2, mon: 2, mday: 2},
    7 => {year: 4, yday: 3}, 8 => {year: 4, mon: 2, mday: 2}, 10 => {year: 4, mon: 2, mday: 2, hour: 2},
    12 => {year: 4, mon: 2, mday: 2, hour: 2, min: 2}, 14 => {year: 4, mon: 2, mday: 2, hour: 2, min: 2, sec: 2}
  }.freeze

  def digits_only
    pattern = /(-?)(\d{2,14})(?:\s*t?\s*(\d{2,6})?(?:[.,](\d+))?)?\s*(?:(z\b|[-+]\d{1,4}\b)|\[([-+]?[\d.]+)[^\]]*\])?/i
    take(pattern) do |sign, date, clock, fraction, zone, hours_ahead|
      # A fraction follows the seconds, so the last six digits are the time.
      date, clock = date[..-7].to_s, date.rjust(6, "-")[-6..].sub(/-(?=\d)(?=(?:\d\d)*\d\z)/, "0") if fraction && !clock
      zone ||= hours_ahead&.sub(/\A(?=\d)/, "+")
      @completes_year = false if date.size >= 7
      LAYOUTS.fetch(date.size, {}).each { |name, width| store(name => date.slice!(0, width)) }
      @parts[:year] *= -1 if sign == "-" && @parts[:year]
      store(%i[hour min sec].zip(clock.to_s.scan(/../)).to_h.reject { |_, field| field == "--" })
      store(sec_fraction: Parser.fraction(fraction)) if fraction
      @parts[:zone] = zone if zone
    end
  end

  # A number that is left over is the day of a time, or the hour of a day.
  def leftover_number
    number = @text[/\A\s*(\d\d?)\s*\z/, 1]&.to_i or return
    store(mday: number) if @parts[:hour] && !@parts[:mday] && number.between?(1, 31)
    store(hour: number) if @parts[:mday] && !@parts[:hour] && number <= 24
  end

  def finish
    @parts.slice(:year, :cwyear).each do |name, year|
      @parts[name] = Parser.full_year(year) if @completes_year && year.between?(0, 99)
      @parts[name] = 1 - year if @is_before_christ
    end
    @parts[:offset] = Parser.offset_of(@parts[:zone]) if @parts[:zone]
    @parts
  end
end
