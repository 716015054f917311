require "openssl"

module OpenSSL
  module SSL
    # Accepts TLS connections on a TCPServer. The context needs a `cert` and a `key`.
    class SSLServer
      # The server underneath.
      attr_reader :to_io

      # Whether `accept` makes the handshake too. It starts as true.
      attr_accessor :start_immediately

      def initialize(server, context)
        @to_io = server
        @context = context
        @start_immediately = true
      end

      %i[
        addr local_address fileno getsockopt setsockopt fcntl listen shutdown close closed? close_on_exec? close_on_exec=
        do_not_reverse_lookup= wait_readable
      ].each { |name| define_method(name) { |*arguments| to_io.public_send(name, *arguments) } }

      # Waits for a client, and returns its SSLSocket.
      def accept
        socket, = to_io.accept
        secure = SSLSocket.new(socket, @context)
        secure.sync_close = true
        start_immediately ? secure.accept : secure
      rescue StandardError
        socket&.close
        raise
      end
    end
  end
end
