# Reads the forms that each standard allows. A pattern's groups are named for the parts that they hold.
module Standards
  zone = '(?<zone>z|[-+]\d+(?::?\d\d)?)?'
  clock = '(?<hour>\d\d):(?<min>\d\d)(?::(?<sec>\d\d)(?:[,.](?<sec_fraction>\d+))?)?'
  basic_clock = '(?<hour>\d\d)(?<min>\d\d)(?:(?<sec>\d\d)(?:[,.](?<sec_fraction>\d+))?)?'
  full_clock = '(?<hour>\d\d):(?<min>\d\d):(?<sec>\d\d)'
  fraction = '(?:\.(?<sec_fraction>\d+))?'
  xml_zone = '(?<zone>z|[-+]\d\d:\d\d)'
  weekday = "(?<wday>#{Parser::DAYS.join("|")})"
  month = "(?<mon>#{Parser::MONTHS.join("|")})"

  extended = ['(?<year>[-+]?\d{2,})-(?<mon>\d\d)(?:-(?<mday>\d\d))?', '--(?<mon>\d\d)(?:-(?<mday>\d\d))?', '---(?<mday>\d\d)',
              '(?<year>[-+]?\d{2,})?-(?<yday>\d{3})', '(?<cwyear>\d{4}|\d\d)?-w(?<cweek>\d\d)-(?<cwday>\d)', '-w-(?<cwday>\d)']
  basic = ['(?<year>\d{4}|\d\d)(?<mon>\d\d)(?<mday>\d\d)', '--(?:(?<mon>\d\d)|-)(?<mday>\d\d)', '(?:(?<year>\d{4}|\d\d)|-)?(?<yday>\d{3})',
           '(?<cwyear>\d{4}|\d\d)w(?<cweek>\d\d)(?<cwday>\d)', '-w(?:(?<cweek>\d\d)|-)(?<cwday>\d)']

  FORMS = {
    iso8601: [*extended.map { "#{it}(?:t#{clock}#{zone})?" }, *basic.map { "#{it}(?:t?#{basic_clock}#{zone})?" },
              clock + zone, basic_clock + zone],
    xmlschema: ["(?<year>-?\\d{4,})(?:-(?<mon>\\d\\d)(?:-(?<mday>\\d\\d))?)?(?:t#{full_clock}#{fraction})?#{xml_zone}?",
                "#{full_clock}#{fraction}#{xml_zone}?", "--(?<mon>\\d\\d)(?:-(?<mday>\\d\\d))?#{xml_zone}?",
                "---(?<mday>\\d\\d)#{xml_zone}?"],
    rfc3339: ["(?<year>-?\\d{4})-(?<mon>\\d\\d)-(?<mday>\\d\\d)[t\\s]#{full_clock}#{fraction}#{xml_zone}"],
    rfc2822: ["(?:#{weekday}\\s*,\\s+)?(?<mday>\\d\\d?)\\s+#{month}\\s+(?<year>-?\\d{2,})\\s+" \
              '(?<hour>\d\d):(?<min>\d\d)(?::(?<sec>\d\d))?\s*(?<zone>[-+]\d{4}|[a-z]+)'],
    httpdate: ["#{weekday}\\s*,\\s+(?<mday>\\d\\d)\\s+#{month}\\s+(?<year>-?\\d{4})\\s+#{full_clock}\\s+(?<zone>gmt)",
               "(?<wday>#{Date::DAYNAMES.join("|")})\\s*,\\s+(?<mday>\\d\\d)\\s*-\\s*#{month}\\s*-\\s*(?<year>\\d\\d)\\s+" \
               "#{full_clock}\\s+(?<zone>gmt)",
               "#{weekday}\\s+#{month}\\s+(?<mday>\\d\\d?)\\s+#{full_clock}\\s+(?<year>\\d{4})"],
    jisx0301: ["(?<era>[mtshr])?(?<era_year>\\d\\d)\\.(?<mon>\\d\\d)\\.(?<mday>\\d\\d)(?:t(?:#{clock}#{zone})?)?"]
  }.freeze

  class << self
    def iso8601(text) = read(:iso8601, text)

    def xmlschema(text) = read(:xmlschema, text)

    def rfc3339(text) = read(:rfc3339, text)

    def rfc2822(text) = read(:rfc2822, text) { it + (it < 50 ? 2000 : 1900) }

    def httpdate(text) = read(:httpdate, text)

    def jisx0301(text)
      parts = read(:jisx0301, text)
      parts.empty? ? iso8601(text) : {year: Parser::ERAS[parts[:era]&.upcase || "H"] + parts[:era_year], **parts.except(:era, :era_year)}
    end

    private

    # A block completes a year that is written with fewer than four digits.
    def read(standard, text, &)
      patterns = (@patterns ||= {})[standard] ||= FORMS[standard].map { /\A\s*#{it}\s*\z/i }
      fields = patterns.find { it.match?(text) }&.match(text)&.named_captures(symbolize_names: true) or return {}
      parts = fields.compact.to_h { |name, field| [name, value_of(name, field, &)] }
      parts[:zone] ? parts.merge(offset: Parser.offset_of(parts[:zone])) : parts
    end

    def value_of(name, field, &complete)
      case name
      when :zone, :era then field
      when :sec_fraction then Parser.fraction(field)
      when :wday then Parser::DAYS.index(field[0, 3].downcase)
      when :mon then Parser::MONTHS.index(field.downcase)&.succ || field.to_i
      when :year, :cwyear then field.size < 4 ? (complete || Parser.method(:full_year)).call(field.to_i) : field.to_i
      else field.to_i
      end
    end
  end
end
