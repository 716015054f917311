# frozen_string_literal: true

require "monitor"
require "logger/period"

class Logger
  # Where a Logger writes, with the rotation of files. Several processes can share a file.
  class LogDevice
    include MonitorMixin
    include Period

    # The IO, and the name of its file if it has one.
    attr_reader :dev, :filename

    def initialize(device = nil, shift_age: nil, shift_size: nil, shift_period_suffix: nil, binmode: false,
                   reraise_write_errors: [], skip_header: false)
      mon_initialize
      @binmode = binmode
      @reraise_write_errors = reraise_write_errors
      @skip_header = skip_header
      attach(device)
      schedule(shift_age, shift_size, shift_period_suffix)
    end

    # Writes an entry. A failure is only warned of, so that logging never stops a program.
    def write(text)
      warning_on_failure("writing") do
        synchronize do
          warning_on_failure("shifting") { rotate } if @filename
          @dev.write(text)
        end
      end
    end

    # Closes the device.
    def close
      synchronize { @dev.close }
    rescue IOError, SystemCallError
      nil
    end

    # Opens the file again, or changes to another device.
    def reopen(device = nil, shift_age: nil, shift_size: nil, shift_period_suffix: nil, binmode: nil)
      return self unless device ||= @filename

      synchronize do
        @binmode = binmode unless binmode.nil?
        close if @filename
        attach(device)
        schedule(shift_age, shift_size, shift_period_suffix)
      end
      self
    end

    private

    def warning_on_failure(activity)
      yield
    rescue *@reraise_write_errors
      raise
    rescue StandardError => error
      warn "log #{activity} failed. #{error.message}"
    end

    def attach(device)
      if device.respond_to?(:write) && device.respond_to?(:close)
        @dev = device
        @filename = (device.path if device.respond_to?(:path) && device.path && File.file?(device.path))
      else
        @dev = open_logfile(device)
        @filename = device
      end
    end

    def schedule(age, size, suffix)
      @shift_age = age || @shift_age || 7
      @shift_size = size || @shift_size || 1_048_576
      @shift_period_suffix = suffix || @shift_period_suffix || "%Y%m%d"
      @next_rotate_time = next_rotate_time(File.mtime(@filename), @shift_age) if @filename && !@shift_age.is_a?(Integer)
    end

    def open_logfile(name)
      is_new = !File.exist?(name)
      file = File.new(name, @binmode ? "ab" : "a")
      file.sync = true
      add_log_header(file) if is_new && !@skip_header
      file
    end

    def add_log_header(file)
      file.write("# Logfile created on #{Time.now} by #{ProgName}\n") if file.size.zero?
    end

    def rotate
      if @shift_age.is_a?(Integer)
        exclusively { shift_by_size } if @shift_age.positive? && @dev.stat.size > @shift_size
      elsif (now = Time.now) >= @next_rotate_time
        @next_rotate_time = next_rotate_time(now, @shift_age)
        exclusively { shift_by_period(previous_period_end(now, @shift_age)) }
      end
    end

    # Yields unless another process has rotated the file already, and then opens the one that has its name.
    def exclusively
      old = @dev
      File.open(@filename, "a") do |lock|
        lock.flock(File::LOCK_EX)
        yield if File.identical?(@filename, lock) && File.identical?(lock, old)
        @dev = open_logfile(@filename)
        keep_access(old.stat)
      end
      old.close
    end

    def keep_access(stat)
      @dev.chmod(stat.mode & 0o777)
      @dev.chown(stat.uid, stat.gid)
    rescue Errno::EPERM
      nil
    end

    def shift_by_size
      (@shift_age - 3).downto(0) { File.rename("#{@filename}.#{it}", "#{@filename}.#{it + 1}") if File.exist?("#{@filename}.#{it}") }
      File.rename(@filename, "#{@filename}.0")
    end

    def shift_by_period(period_end)
      name = "#{@filename}.#{period_end.strftime(@shift_period_suffix)}"
      File.rename(@filename, (0..).lazy.map { it.zero? ? name : "#{name}.#{it}" }.find { !File.exist?(it) })
    end
  end
end
