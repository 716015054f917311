require "pty.so"

module PTY
  # What `check` raises for a program that has ended or stopped.
  class ChildExited < RuntimeError
    # The program's Process::Status.
    attr_reader :status

    def initialize(message = nil, status = nil)
      super(message)
      @status = status
    end
  end

  class << self
    # Returns the IO that drives a new terminal, and the terminal as a File. A block is given them, and they are
    # closed after it.
    def open
      driver, path = open_driver
      terminal = File.open(path, File::RDWR | File::NOCTTY)
      terminal.sync = true
      return [driver, terminal] unless block_given?

      begin
        yield [driver, terminal]
      ensure
        [driver, terminal].each(&:close)
      end
    end

    # Starts a command on a new terminal, or a shell if none is given. Returns a File to read its output from, one to
    # write its input to, and its process id. A block is given those instead.
    #
    #   PTY.spawn("echo hello") { |output, _input, _pid| output.gets }  # reads "hello\r\n"
    def spawn(*command)
      command = [ENV.fetch("SHELL", "/bin/sh")] if command.empty?
      started = open do |driver, terminal|
        pid = start_on(terminal, command)
        [file_for(driver, "r", terminal.path), file_for(driver, "w", terminal.path), pid]
      end
      return started unless block_given?

      begin
        yield started
        nil
      ensure
        reap(started.last)
      end
    end
    alias getpty spawn

    # Returns nil while a program runs, and then its Process::Status, or raises that in a ChildExited.
    def check(pid, raises = false)
      _, status = Process.wait2(pid, Process::WNOHANG | Process::WUNTRACED)
      return status unless status && raises

      state = %w[signaled stopped exited].find { status.public_send(:"#{it}?") }
      raise ChildExited.new("pty - #{state}: #{pid}", status)
    rescue Errno::ECHILD
      nil
    end

    private

    def file_for(driver, mode, path)
      copy = driver.dup
      copy.autoclose = false
      File.for_fd(copy.fileno, mode, path:).tap { it.sync = true }
    end

    # The child reports a failure through a pipe, which closes by itself if the command starts.
    def start_on(terminal, command)
      IO.pipe do |report, reporter|
        pid = fork { become(command, terminal, reporter) }
        reporter.close
        failure = report.binmode.read
        next pid if failure.empty?

        Process.wait(pid)
        raise Marshal.load(failure)
      end
    end

    def become(command, terminal, reporter)
      take_control(terminal)
      options = command.size > 1 && command.last.is_a?(Hash) ? command.pop : {}
      exec(*command, { in: terminal, out: terminal, err: terminal }.merge(options))
    rescue StandardError => error
      reporter.binmode.write(Marshal.dump(error))
    ensure
      exit!(127)
    end

    def reap(pid)
      Process.detach(pid) unless Process.wait(pid, Process::WNOHANG)
    rescue Errno::ECHILD
      nil
    end
  end
end
