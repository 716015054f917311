# Reads text by a format of `strftime` directives.
class Template
  COMPOSITES = {
    "c" => "%a %b %e %H:%M:%S %Y", "D" => "%m/%d/%y", "x" => "%m/%d/%y", "F" => "%Y-%m-%d", "T" => "%H:%M:%S",
    "X" => "%H:%M:%S", "R" => "%H:%M", "r" => "%I:%M:%S %p", "v" => "%e-%b-%Y", "+" => "%a %b %e %H:%M:%S %Z %Y",
    "n" => " ", "t" => " "
  }.freeze

  # The part that each numeric directive sets, and its range.
  NUMBERS = {
    "d" => [:mday, 1..31], "e" => [:mday, 1..31], "m" => [:mon, 1..12], "j" => [:yday, 1..366],
    "H" => [:hour, 0..24], "k" => [:hour, 0..24], "I" => [:hour, 1..12], "l" => [:hour, 1..12],
    "M" => [:min, 0..59], "S" => [:sec, 0..60], "y" => [:year, 0..99], "g" => [:cwyear, 0..99],
    "U" => [:wnum0, 0..53], "W" => [:wnum1, 0..53], "V" => [:cweek, 1..53],
    "u" => [:cwday, 1..7], "w" => [:wday, 0..6]
  }.freeze

  DIGITS = [nil, /\G\d/, /\G(?: \d|\d\d?)/, /\G\d{1,3}/].freeze
  STARTS_NUMBER = /\A(?:\d|%[-0^_#]?[EO]?[CDdeFGgHIjkLlMmNQRrSsTUuVvWwXxYy])/

  def initialize(text)
    @text = text
    @position = 0
    @parts = {}
  end

  # The parts, or nil if the text does not fit. Text beyond the format is the part `:leftover`.
  def read(format)
    follow(format) or return
    @parts.slice(:year, :cwyear).each { |name, year| @parts[name] = year + @century * 100 } if @century
    @parts[:hour] = @parts[:hour] % 12 + @half_day if @half_day && @parts[:hour]
    @parts[:leftover] = @text[@position..] if @position < @text.size
    @parts
  end

  private

  def follow(format)
    items = format.scan(/%[-0^_#]?(?:[EO]|:{1,3})?.|./m)
    items.each_with_index.all? do |item, index|
      next scan(/\G\s*/) if item.match?(/\s/)

      item.size == 1 ? literal(item) : directive(item[-1], STARTS_NUMBER.match?(items[index + 1]))
    end
  end

  def scan(pattern) = pattern.match(@text, @position)&.then { |match| match[0].tap { @position += it.size } }

  def literal(text) = @text[@position, text.size] == text && (@position += text.size)

  def set(name, value) = value && (@parts[name] = value)

  # A number that another follows directly is `cramped`, and takes only its usual width.
  def directive(letter, cramped)
    return follow(COMPOSITES[letter]) if COMPOSITES.key?(letter)
    return number(letter) if NUMBERS.key?(letter)

    case letter
    when "Y", "G" then year(letter == "Y" ? :year : :cwyear, cramped)
    when "C" then @century = scan(cramped ? /\G[-+]?\d\d?/ : /\G[-+]?\d+/)&.to_i
    when "A", "a" then set(:wday, name_in(Date::DAYNAMES + Date::ABBR_DAYNAMES)&.modulo(7))
    when "B", "b", "h" then set(:mon, name_in(Date::MONTHNAMES + Date::ABBR_MONTHNAMES)&.modulo(13))
    when "L", "N" then fraction(cramped && (letter == "L" ? 3 : 9))
    when "p", "P" then @half_day = scan(/\G[ap](?:m\b|\.m\.)/i)&.then { it.start_with?("a", "A") ? 0 : 12 }
    when "s" then set(:seconds, scan(/\G-?\d+/)&.to_i)
    when "Q" then set(:seconds, scan(/\G-?\d+/)&.to_i&.quo(1000))
    when "z", "Z" then zone
    else literal(letter == "%" ? letter : "%#{letter}")
    end
  end

  def number(letter)
    name, range = NUMBERS[letter]
    value = scan(DIGITS[range.end.digits.size])&.to_i
    return unless range.cover?(value)

    @century ||= Parser.full_year(value) / 100 if letter == "y" || letter == "g"
    set(name, value)
  end

  def year(name, cramped)
    @century = nil
    set(name, scan(cramped ? /\G[-+]?\d{1,4}/ : /\G[-+]?\d+/)&.to_i)
  end

  def fraction(width) = set(:sec_fraction, scan(/\G\d{1,#{width || ""}}/)&.then { Parser.fraction(it) })

  def name_in(names)
    names.index { |name| name&.casecmp?(@text[@position, name.size]) }&.tap { @position += names[it].size }
  end

  def zone
    set(:zone, scan(/\G(?:#{Parser::ZONE})/io)) or return
    @parts[:offset] = Parser.offset_of(@parts[:zone])
    true
  end
end
