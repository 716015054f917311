require "openssl"
require "rbsub/chunk_reading"

module OpenSSL
  # IO's methods for a TLS connection. They are built on `receive_some` and `send_some`, which never wait, and give
  # `:wait_readable` or `:wait_writable` in place of a result.
  module Buffering
    include Enumerable
    include IO.const_get(:ChunkReading)

    # Every write is sent at once, whatever this says.
    attr_accessor :sync

    # Reads at most `limit` bytes, and raises an IO::WaitReadable if none has arrived.
    def read_nonblock(limit, buffer = nil, exception: true)
      if limit.positive? && unread_size.zero?
        chunk = receive_some
        return would_block(chunk, exception) if chunk.is_a?(Symbol)
        return exception ? raise(EOFError, "end of file reached") : nil unless chunk

        @unread = chunk
        @start = 0
      end
      readpartial(limit, buffer)
    end

    # Writes all the strings, and returns the number of bytes.
    def write(*texts)
      texts.sum do |text|
        text = text.to_s
        sent = 0
        sent += patiently { send_some(text, sent) } while sent < text.bytesize
        sent
      end
    end

    # Writes some of `text`, and says how many bytes. After an IO::WaitWritable, call it again with the same text.
    def write_nonblock(text, exception: true)
      count = send_some(text.to_s, 0)
      count.is_a?(Symbol) ? would_block(count, exception) : count
    end

    def <<(text) = tap { write(text) }

    def print(*texts) = (write(texts.map(&:to_s).map(&:b).join) && nil)

    def printf(...) = print(format(...))

    def puts(*lines)
      lines = lines.flatten.map(&:to_s)
      print(*(lines.empty? ? [""] : lines).map { it.end_with?("\n") ? it : "#{it}\n" })
    end

    def flush = self

    private

    def external_encoding = Encoding::BINARY

    def next_chunk = patiently { receive_some }

    def patiently
      while (result = yield).is_a?(Symbol)
        to_io.public_send(result, to_io.timeout) or raise IO::TimeoutError, "Timed out while waiting for the TLS connection"
      end
      result
    end

    def would_block(wait, raises)
      return wait unless raises
      raise SSL::SSLErrorWaitReadable, "read would block" if wait == :wait_readable

      raise SSL::SSLErrorWaitWritable, "write would block"
    end
  end
end
