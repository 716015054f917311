require "socket"
require "timeout"

# Clients for internet protocols.
module Net
  # The superclass of the clients.
  class Protocol
    VERSION = "0.2.2"

    private

    # Finishes a TLS handshake within `timeout` seconds.
    def ssl_socket_connect(socket, timeout)
      deadline = timeout && Process.clock_gettime(Process::CLOCK_MONOTONIC) + timeout
      while (wait = socket.connect_nonblock(exception: false)).is_a?(Symbol)
        left = deadline && [deadline - Process.clock_gettime(Process::CLOCK_MONOTONIC), 0].max
        socket.to_io.public_send(wait, left) or raise OpenTimeout
      end
    end
  end

  # Raised for a reply that reports a failure.
  class ProtocolError < StandardError; end

  class ProtoSyntaxError < ProtocolError; end
  class ProtoFatalError < ProtocolError; end
  class ProtoUnknownError < ProtocolError; end
  class ProtoServerError < ProtocolError; end
  class ProtoAuthError < ProtocolError; end
  class ProtoCommandError < ProtocolError; end
  class ProtoRetriableError < ProtocolError; end
  ProtocRetryError = ProtoRetriableError

  # Raised when a connection is not made within `open_timeout`.
  class OpenTimeout < Timeout::Error; end

  module StalledIO
    attr_reader :io

    def initialize(io = nil)
      @io = io
      super(io ? "#{self.class} with #{io.inspect}" : self.class.name)
    end

    def message = io ? "#{self.class} with #{io.inspect}" : super
  end

  # Raised when nothing arrives within `read_timeout`.
  class ReadTimeout < Timeout::Error
    include StalledIO
  end

  # Raised when nothing can be sent within `write_timeout`.
  class WriteTimeout < Timeout::Error
    include StalledIO
  end

  private_constant :StalledIO

  # A connection that is read by lines or by counts, with time limits.
  class BufferedIO
    BUFSIZE = 65_536

    # Raised by `readuntil` for a line that is longer than its limit.
    class LineTooLong < ProtocolError; end

    # The socket underneath.
    attr_reader :io

    # The seconds that each wait may take, and an IO that is told of all the traffic.
    attr_accessor :read_timeout, :write_timeout, :continue_timeout, :debug_output

    def initialize(io, read_timeout: 60, write_timeout: 60, continue_timeout: nil, debug_output: nil)
      @io = io
      @read_timeout = read_timeout
      @write_timeout = write_timeout
      @continue_timeout = continue_timeout
      @debug_output = debug_output
      @arrived = "".b
      @used = 0
    end

    def inspect = "#<#{self.class} io=#{@io}>"

    # Whether the other end has finished, and all that it sent has been read.
    def eof? = unread.zero? && @io.eof?

    # Whether the socket is closed.
    def closed? = @io.closed?

    # Closes the socket.
    def close = @io.close

    # Whether a read would find something, or the end, within this many seconds.
    def ready?(seconds)
      unread.positive? || fill(seconds) && true
    rescue ReadTimeout
      false
    rescue EOFError
      true
    end

    # Adds `length` bytes to `destination` as they arrive. An early end raises EOFError, unless that is ignored.
    def read(length, destination = "".b, ignore_eof = false)
      @debug_output&.<<("reading #{length} bytes...\n")
      left = length
      while left > 0 && (unread > 0 || (ignore_eof ? fill_unless_ended : fill))
        bytes = take(left)
        left -= bytes.bytesize
        destination << bytes
      end
      @debug_output&.<<("read #{length - left} bytes\n")
      destination
    end

    # Adds everything up to the end to `destination`.
    def read_all(destination = "".b)
      destination << take(unread) while unread > 0 || fill_unless_ended
      destination
    end

    # Reads up to and including `terminator`.
    def readuntil(terminator, ignore_eof = false, limit: nil)
      searched = 0
      until (found = @arrived.byteindex(terminator, @used + searched))
        raise LineTooLong, "line is longer than #{limit} bytes" if limit && unread > limit

        searched = [unread - terminator.bytesize, 0].max
        (ignore_eof ? fill_unless_ended : fill) or return take(unread)
      end
      raise LineTooLong, "line is longer than #{limit} bytes" if limit && found - @used > limit

      take(found - @used + terminator.bytesize)
    end

    # Reads a line, without its ending.
    def readline = readuntil("\n").chomp

    # Writes all the strings, and returns the number of bytes.
    def write(*strings)
      strings.sum do |text|
        @debug_output&.<<("<- #{text.dump}\n")
        sent = 0
        sent += write_some(sent.zero? ? text : text.byteslice(sent, 4 * BUFSIZE)) while sent < text.bytesize
        sent
      end
    end
    alias << write

    # Writes a line, ended by CR and LF.
    def writeline(text) = write("#{text}\r\n")

    private

    def unread = @arrived.bytesize - @used

    def take(count)
      bytes = @arrived.byteslice(@used, count)
      @used += bytes.bytesize
      @debug_output&.<<("-> #{bytes.dump}\n")
      bytes
    end

    def fill(timeout = @read_timeout)
      while (chunk = @io.read_nonblock(BUFSIZE, exception: false)).is_a?(Symbol)
        @io.to_io.public_send(chunk, timeout) or raise ReadTimeout, @io
      end
      raise EOFError, "end of file reached" unless chunk

      @arrived = @arrived.byteslice(@used, unread) if @used > 0
      @used = 0
      @arrived = @arrived.empty? ? chunk.force_encoding(Encoding::BINARY) : @arrived << chunk.b
    end

    def fill_unless_ended
      fill
    rescue EOFError
      nil
    end

    def write_some(text)
      while (count = @io.write_nonblock(text, exception: false)).is_a?(Symbol)
        @io.to_io.public_send(count, @write_timeout) or raise WriteTimeout, @io
      end
      count
    end
  end

  # A connection whose messages end with a line that is a lone dot, as in SMTP and POP.
  class InternetMessageIO < BufferedIO
    # Passes each line of a message to the block, with its ending.
    def each_message_chunk
      until (line = readuntil("\r\n")) == ".\r\n"
        yield line.delete_prefix(".")
      end
    end

    # Passes each line of a list to the block, without its ending.
    def each_list_item
      until (line = readuntil("\r\n")) == ".\r\n"
        yield line.chop
      end
    end

    # Writes a message from a string or from its pieces, and returns the number of bytes.
    def write_message(source)
      write_message_by_block { |writer| source.respond_to?(:each) ? source.each { writer << it } : writer << source }
    end

    # Writes the message that the block writes to a WriteAdapter, and returns the number of bytes.
    def write_message_by_block
      message = "".b
      yield WriteAdapter.new(->(text) { message << text.b; text.bytesize })
      message = message.gsub(/\r\n?|\n/, "\r\n").gsub(/^\./, "..")
      write(message, message.end_with?("\r\n") ? ".\r\n" : "\r\n.\r\n")
    end
  end

  # Gives IO's writing methods to a Proc.
  class WriteAdapter
    def initialize(writer) = @writer = writer

    def inspect = "#<#{self.class} writer=#{@writer.inspect}>"

    def write(text) = @writer.call(text)
    alias print write

    def <<(text) = tap { write(text) }

    def puts(text = "") = write("#{text.chomp("\n")}\n")

    def printf(...) = write(format(...))
  end

  # Passes whatever is added to it to a Proc.
  class ReadAdapter
    def initialize(block) = @block = block

    def inspect = "#<#{self.class}>"

    def <<(text) = tap { @block&.call(text) }
  end
end
