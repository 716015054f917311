# frozen_string_literal: true

require "logger/formatter"
require "logger/log_device"
require "logger/severity"

# Writes messages with a time and a severity, leaving out those below its level.
#
#   log = Logger.new($stderr, level: :warn)
#   [log.info?, log.error?]  # => [false, true]
class Logger
  VERSION = "1.7.0"

  ProgName = "logger.rb/v#{VERSION}".freeze

  class Error < RuntimeError; end
  class ShiftingError < Error; end

  include Severity

  SEV_LABEL = %w[DEBUG INFO WARN ERROR FATAL ANY].freeze

  # The program's name for entries, and a callable that takes the place of the default Formatter.
  attr_accessor :progname, :formatter

  # Logs to a file's name or an IO. A file is rotated `shift_age` times at `shift_size` bytes, or "daily", "weekly" or "monthly".
  def initialize(device, shift_age = 0, shift_size = 1_048_576, level: DEBUG, progname: nil, formatter: nil, datetime_format: nil, **options)
    self.level = level
    self.progname = progname
    @default_formatter = Formatter.new
    self.datetime_format = datetime_format
    self.formatter = formatter
    @logdev = device && device != File::NULL ? LogDevice.new(device, shift_age:, shift_size:, **options) : nil
  end

  # Returns the lowest level that is written.
  def level = @level_override&.[](level_key) || @level

  # Sets the lowest level that is written, by number or by name.
  def level=(level)
    @level = Severity.coerce(level)
  end

  alias sev_threshold level
  alias sev_threshold= level=

  # Uses another level while the block runs.
  def with_level(level)
    overrides = (@level_override ||= {}.compare_by_identity)
    outer = overrides[level_key]
    overrides[level_key] = Severity.coerce(level)
    yield
  ensure
    outer ? overrides[level_key] = outer : overrides.delete(level_key)
  end

  # Returns the `strftime` format of the time in entries.
  def datetime_format = @default_formatter.datetime_format

  # Sets the `strftime` format of the time in entries.
  def datetime_format=(format)
    @default_formatter.datetime_format = format
  end

  # Writes an entry. A block is only called if the entry is wanted.
  def add(severity, message = nil, program = nil)
    severity ||= UNKNOWN
    return true if @logdev.nil? || severity < level

    message, program = block_given? ? [yield, program] : [program.nil? ? progname : program, nil] if message.nil?
    @logdev.write(format_message(format_severity(severity), Time.now, program || progname, message))
    true
  end
  alias log add

  # `debug`, `info`, `warn`, `error` and `fatal` write an entry; `debug?` asks whether it would be, and `debug!` sets the level.
  %i[debug info warn error fatal].each_with_index do |name, severity|
    define_method(name) { |message = nil, &block| add(severity, nil, message, &block) }
    define_method(:"#{name}?") { level <= severity }
    define_method(:"#{name}!") { self.level = severity }
  end

  # Writes an entry whatever the level.
  def unknown(message = nil, &) = add(UNKNOWN, nil, message, &)

  # Writes text as it is.
  def <<(text) = @logdev&.write(text)

  # Opens the file again, or changes to another device.
  def reopen(device = nil, shift_age = nil, shift_size = nil, **) = tap { @logdev&.reopen(device, shift_age:, shift_size:, **) }

  # Closes the device.
  def close = @logdev&.close

  private

  # What `with_level` applies to. A subclass may choose the thread.
  def level_key = Fiber.current

  def format_severity(severity) = SEV_LABEL[severity] || "ANY"

  def format_message(*entry) = (@formatter || @default_formatter).call(*entry)
end
