# frozen_string_literal: true

# Runs commands with their standard input, output and error connected to pipes. Commands are given as for `spawn`.
module Open3
  VERSION = "0.2.1"

  # The plumbing that the functions share.
  module Plumbing
    module_function

    def split(arguments) = arguments.last.is_a?(Hash) ? [arguments[..-2], arguments.last.dup] : [arguments, {}]

    # Starts a command with a pipe for its input and one for each of `outputs`. Returns our ends and a waiting thread.
    def start(arguments, outputs)
      command, options = split(arguments)
      pipes = { in: IO.pipe.reverse, **outputs.to_h { [it, IO.pipe] } }
      [*pipes.values.map(&:first), Process.detach(spawn(*command, options.merge(pipes.transform_values(&:last))))]
    rescue SystemCallError
      pipes&.each_value { it.first.close }
      raise
    ensure
      pipes&.each_value { it.last.close }
    end

    def lend(results)
      return results unless block_given?

      begin
        yield(*results)
      ensure
        results.grep(IO).each(&:close)
        results.flatten.grep(Thread).each(&:join)
      end
    end

    # Feeds a command its input while reading all its outputs, so that neither side can block the other.
    def capture(arguments, outputs)
      command, options = split(arguments)
      data = options.delete(:stdin_data)
      binary = options.delete(:binmode)
      lend(start([*command, options], outputs)) do |input, *streams, waiter|
        [input, *streams].each(&:binmode) if binary
        readers = streams.map { |stream| Thread.new { stream.read } }
        feed(input, data)
        [*readers.map(&:value), waiter.value]
      end
    end

    def feed(input, data)
      data.respond_to?(:readpartial) ? IO.copy_stream(data, input) : input.write(data)
    rescue Errno::EPIPE
      nil
    ensure
      input.close
    end

    # Starts commands with each one's output as the next one's input. Returns our ends and the waiting threads.
    def chain(arguments, writes:, reads:)
      commands, options = split(arguments)
      raise ArgumentError, "no commands" if commands.empty?

      pipes = Array.new(commands.size + 1) { |index| IO.pipe if index.zero? ? writes : index < commands.size || reads }
      waiters = commands.each_with_index.map do |command, index|
        words, own = split(Array(command))
        streams = { in: pipes[index]&.first || options[:in], out: pipes[index + 1]&.last || options[:out] }.compact
        Process.detach(spawn(*words, options.merge(streams, own)))
      end
      ours = [pipes.first&.last, pipes.last&.first].compact
      (pipes.flatten.compact - ours).each(&:close)
      [*ours, waiters]
    end
  end
  private_constant :Plumbing

  module_function

  # Yields or returns the command's input, output, error and waiting thread.
  def popen3(*command, &) = Plumbing.lend(Plumbing.start(command, %i[out err]), &)

  # Yields or returns the command's input, output and waiting thread.
  def popen2(*command, &) = Plumbing.lend(Plumbing.start(command, %i[out]), &)

  # Like `popen2`, with the error merged into the output.
  def popen2e(*command, &) = Plumbing.lend(Plumbing.start(command, [%i[out err]]), &)

  # Returns the command's output, error and status. `stdin_data:` is its input.
  #
  #   Open3.capture3("sort", stdin_data: "b\na\n").first  # => "a\nb\n"
  def capture3(*command) = Plumbing.capture(command, %i[out err])

  # Returns the command's output and status.
  def capture2(*command) = Plumbing.capture(command, %i[out])

  # Like `capture2`, with the error merged into the output.
  def capture2e(*command) = Plumbing.capture(command, [%i[out err]])

  # Runs a pipeline, and returns each command's status.
  def pipeline(*commands) = pipeline_start(*commands).map(&:value)

  # Starts a pipeline, and yields or returns its waiting threads.
  def pipeline_start(*commands, &block)
    results = Plumbing.chain(commands, writes: false, reads: false)
    block ? Plumbing.lend(results, &block) : results.first
  end

  # Yields or returns a pipeline's output and waiting threads.
  def pipeline_r(*commands, &) = Plumbing.lend(Plumbing.chain(commands, writes: false, reads: true), &)

  # Yields or returns a pipeline's input and waiting threads.
  def pipeline_w(*commands, &) = Plumbing.lend(Plumbing.chain(commands, writes: true, reads: false), &)

  # Yields or returns a pipeline's input, output and waiting threads.
  def pipeline_rw(*commands, &) = Plumbing.lend(Plumbing.chain(commands, writes: true, reads: true), &)
end
