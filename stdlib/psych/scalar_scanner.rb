# frozen_string_literal: true

require "psych.so"

module Psych
  class ScalarScanner
    TIME = /\A(-?\d{4})-(\d\d?)-(\d\d?)(?:[Tt]|\s+)(\d\d?):(\d\d):(\d\d(?:\.\d*)?)(?:\s*(?:Z|([-+])(\d\d?):?(\d\d)?))?\z/
    DATE = /\A(\d{4})-(1[0-2]|0?\d)-(3[01]|[0-2]?\d)\z/
    SEXAGESIMAL = /\A[-+]?\d[\d_]*(?::[0-5]?\d){1,2}(\.[\d_]*)?\z/
    private_constant :DATE, :SEXAGESIMAL

    # The Psych::ClassLoader that permits symbols, dates and times.
    attr_reader :class_loader

    def initialize(class_loader, strict_integer: false, parse_symbols: true)
      @class_loader = class_loader
      @strict_integer = strict_integer
      @parse_symbols = parse_symbols
    end

    # Returns the integer that `text` spells, with any separators.
    def parse_int(text) = Integer(text.delete(",_"))

    # Returns the Time that a timestamp stands for. One without a zone is in UTC, and is shown in local time.
    def parse_time(text)
      type = class_loader.load("Time")
      match = TIME.match(text) or raise ArgumentError, "invalid timestamp: #{text}"
      written = type.utc(*match[1..5].map(&:to_i), match[6].to_r)
      return text.end_with?("Z") ? written : written.localtime unless match[7]

      offset = (match[8].to_i * 60 + match[9].to_i) * (match[7] == "-" ? -60 : 60)
      (written - offset).localtime(offset)
    end

    private

    def symbol_or_time(text)
      case text
      when /\A:(["'])(.*)\1/ then @parse_symbols ? class_loader.symbolize($2.delete_prefix(":")) : text
      when /\A:./ then @parse_symbols ? class_loader.symbolize(text[1..]) : text
      when DATE then class_loader.date.new($1.to_i, $2.to_i, $3.to_i, Date::GREGORIAN)
      when TIME then parse_time(text)
      when SEXAGESIMAL then sexagesimal(text, $1 ? :to_f : :to_i)
      else text
      end
    rescue ArgumentError
      text
    end

    # The first part always counts hours, as it does for Ruby.
    def sexagesimal(text, convert)
      text.split(":").zip([3600, 60, 1]).map { |part, unit| part.send(convert) * unit }.reduce(:+)
    end
  end
end
