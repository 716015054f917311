# frozen_string_literal: true

require "monitor"

class Logger
  # Where a Logger writes, with the rotation of files.
  class LogDevice
    PERIODS = { "daily" => "%F", "weekly" => "%Y %U", "monthly" => "%Y-%m", "now" => "%s.%N", "everytime" => "%s.%N" }.freeze
    private_constant :PERIODS

    attr_reader :dev, :filename

    def initialize(device = nil, shift_age: 7, shift_size: 1_048_576, shift_period_suffix: "%Y%m%d", binmode: false,
                   reraise_write_errors: [], skip_header: false)
      raise ArgumentError, "invalid :shift_age #{shift_age.inspect}" unless shift_age.nil? || shift_age.is_a?(Integer) || PERIODS.key?(shift_age.to_s)

      @shift_age, @shift_size, @suffix, @binary = shift_age || 0, shift_size, shift_period_suffix, binmode
      @fatal_errors, @skip_header = reraise_write_errors, skip_header
      @lock = Monitor.new
      attach(device)
    end

    # Writes an entry. A failure is only warned of, so that logging never stops a program.
    def write(text)
      @lock.synchronize do
        rotate if @filename
        @dev.write(text)
      end
    rescue *@fatal_errors
      raise
    rescue StandardError => e
      warn "log writing failed. #{e.message}"
    end

    # Closes the device.
    def close = @lock.synchronize { @dev.close }

    # Opens the file again, or changes to another device.
    def reopen(device = nil, shift_age: nil, shift_size: nil, shift_period_suffix: nil, binmode: nil)
      return self unless device ||= @filename

      @shift_age, @shift_size = shift_age || @shift_age, shift_size || @shift_size
      @suffix, @binary = shift_period_suffix || @suffix, binmode || @binary
      close if @filename
      attach(device)
      self
    end

    private

    def attach(device)
      is_stream = device.respond_to?(:write) && device.respond_to?(:close)
      @filename = is_stream ? (device.path if device.is_a?(File) && File.file?(device.path.to_s)) : device
      @dev = is_stream ? device : open_file
    end

    def open_file
      is_new = !File.exist?(@filename)
      file = File.new(@filename, @binary ? "ab" : "a")
      file.sync = true
      file.write("# Logfile created on #{Time.now} by logger.rb/v#{VERSION}\n") if is_new && !@skip_header
      file
    end

    def rotate
      if @shift_age.is_a?(Integer)
        rotate_by_size if @shift_age.positive? && @dev.size > @shift_size
      elsif [@dev.mtime, Time.now].map { it.strftime(PERIODS[@shift_age.to_s]) }.uniq.size > 1
        name = "#{@filename}.#{@dev.mtime.strftime(@suffix)}"
        move_to((0..).lazy.map { it.zero? ? name : "#{name}.#{it}" }.find { !File.exist?(it) })
      end
    end

    def rotate_by_size
      (@shift_age - 3).downto(0) { File.rename("#{@filename}.#{it}", "#{@filename}.#{it + 1}") if File.exist?("#{@filename}.#{it}") }
      move_to("#{@filename}.0")
    end

    def move_to(name)
      mode = @dev.stat.mode
      @dev.close
      File.rename(@filename, name)
      @dev = open_file.tap { it.chmod(mode & 0o777) }
    end
  end
end
