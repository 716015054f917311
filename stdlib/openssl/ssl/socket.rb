require "openssl"
require "socket"

module OpenSSL
  module SSL
    # A TLS connection over a socket. It has IO's methods for reading and writing.
    #
    #   context = OpenSSL::SSL::SSLContext.new.tap(&:set_params)
    #   socket = OpenSSL::SSL::SSLSocket.open("example.com", 443, context:)
    #   socket.hostname = "example.com"
    #   socket.connect
    class SSLSocket
      include Buffering

      # Opens a TCP connection, and returns an SSLSocket on it that has still to `connect`.
      def self.open(host, port, local_host = nil, local_port = nil, context: nil)
        new(TCPSocket.open(host, port, local_host, local_port), *context)
      end

      # The socket underneath, and the SSLContext.
      attr_reader :io, :context
      alias to_io io

      # The name that the server is asked for, and that its certificate is checked against.
      attr_accessor :hostname

      # Whether `close` closes the socket underneath too.
      attr_accessor :sync_close

      def initialize(io, context = SSLContext.new)
        raise TypeError, "wrong argument type #{io.class} (expected File)" unless io.is_a?(IO)

        context.setup
        @io = io
        @context = context
        @sync = true
        @sync_close = false
        discard_unread
      end

      %i[
        addr peeraddr local_address remote_address fileno getsockopt setsockopt fcntl closed? close_on_exec? close_on_exec=
        do_not_reverse_lookup= timeout timeout= wait wait_readable wait_writable
      ].each { |name| define_method(name) { |*arguments| io.public_send(name, *arguments) } }

      def inspect = "#<#{self.class} #{io.inspect}>"

      # Makes the handshake as the client.
      def connect = patiently { connect_nonblock(exception: false) }

      # Makes the handshake as the server.
      def accept = patiently { accept_nonblock(exception: false) }

      # Does as much of `connect` as it can without waiting.
      def connect_nonblock(exception: true)
        @channel ||= start_client
        handshake("SSL_connect", exception)
      end

      # Does as much of `accept` as it can without waiting.
      def accept_nonblock(exception: true)
        @channel ||= context.__send__(:server_channel)
        handshake("SSL_accept", exception)
      end

      # Raises SSLError unless the other end's certificate is for this host.
      def post_connection_check(host)
        raise SSLError, "Peer verification enabled, but no certificate received." unless peer_cert
        return true if SSL.verify_certificate_identity(peer_cert, host)

        raise SSLError, "hostname \"#{host}\" does not match the server certificate"
      end

      # This end's certificate.
      def cert = context.cert

      # The other end's certificate, or nil.
      def peer_cert = peer_cert_chain&.first

      # All the certificates that the other end sent.
      def peer_cert_chain
        chain, = @channel&.details
        chain.map { X509::Certificate.new(it) } if chain&.any?
      end

      # The verdict on the other end's certificate: X509::V_OK or one of the `V_ERR_` numbers.
      def verify_result = @verdict || (peer_cert ? judge : X509::V_OK)

      # `"TLSv1.2"` or `"TLSv1.3"`.
      def ssl_version = @channel&.details&.at(1) == TLS1_2_VERSION ? "TLSv1.2" : "TLSv1.3"

      # The name of the cipher suite, the version, and twice the bits in its key.
      def cipher
        name = @channel&.details&.at(2) or return
        bits = name.include?("AES_128") ? 128 : 256
        [suite_name(name), ssl_version, bits, bits]
      end

      # The application protocol that was agreed, or nil.
      def alpn_protocol = @channel&.details&.at(3)

      # False, since no session is resumed.
      def session_reused? = false

      # The number of bytes that can be read without touching the socket.
      def pending = unread_size + (@channel&.pending || 0)

      def sysread(...) = readpartial(...)

      def syswrite(text) = write(text)

      # Tells the other end that nothing more will be written.
      def close_write
        return if !@is_ready || closed?

        @channel.finish
        @channel.flush(io)
        nil
      rescue SystemCallError
        nil
      end

      # Does nothing, since TLS has no way to say so.
      def close_read = nil

      # Ends the connection. The socket underneath is closed too if `sync_close` is set.
      def close
        close_write
        io.close if sync_close
      end
      alias sysclose close

      LeftOut.instance_methods_of(self, %i[
        client_ca export_keying_material finished_message npn_protocol peer_finished_message session session= state tmp_key
      ])

      private

      # With a callback or a depth the certificate is judged here, after the handshake and before any data.
      def start_client
        verifies = context.__send__(:verifies?)
        warn "verify_hostname requires hostname to be set", uplevel: 2 if verifies && context.verify_hostname && !hostname
        @judges_later = verifies && (context.verify_callback || context.verify_depth)
        context.__send__(:client_channel, hostname, checks: !@judges_later)
      end

      def handshake(call, raises)
        return self if @is_ready

        verdict = @verdict || @channel.handshake(io)
        return would_block(verdict, raises) if verdict.is_a?(Symbol)

        verdict = consult(judge) if @judges_later && verdict == X509::V_OK
        refuse(call, verdict) unless verdict == X509::V_OK
        announce_name if context.servername_cb
        @is_ready = true
        self
      end

      def announce_name
        name = @channel.details.last or return
        chosen = context.servername_cb.call([self, name])
        LeftOut.refuse("choosing another context in servername_cb") unless chosen.nil? || chosen.equal?(context)
      end

      def refuse(call, verdict)
        @verdict = verdict
        reason = X509::StoreContext.new([], 0, verdict).error_string
        raise SSLError, "#{call} returned=1 errno=0 state=error: certificate verify failed (#{reason})"
      end

      def judge
        chain = @channel.details.first
        verdict = context.__send__(:trust).check(context.verify_depth ? chain.first(context.verify_depth + 1) : chain)
        is_for_host = !(context.verify_hostname && hostname) || Trust.names?(chain.first, hostname)
        verdict == X509::V_OK && !is_for_host ? X509::V_ERR_HOSTNAME_MISMATCH : verdict
      end

      # The callback hears of each certificate, the server's own last. A failure is laid at that one.
      def consult(verdict)
        callback = context.verify_callback or return verdict
        chain = peer_cert_chain
        (chain.size - 1).downto(0) do |depth|
          report = X509::StoreContext.new(chain, depth, depth.zero? ? verdict : X509::V_OK)
          next if callback.call(report.error == X509::V_OK, report) == true

          return report.error.nonzero? || X509::V_ERR_CERT_REJECTED
        end
        X509::V_OK
      end

      def ready_channel = @is_ready ? @channel : raise(SSLError, "SSL session is not started yet")

      def receive_some
        ready_channel.receive(io)
      rescue SSLError => error
        raise unless context.options.to_i.anybits?(OP_IGNORE_UNEXPECTED_EOF) && error.message.include?("unexpected eof")
      end

      # Bytes count as written only when they have left, so those that the channel has taken are remembered till then.
      def send_some(text, offset)
        unless @taken
          count = ready_channel.transmit(io, text, offset)
          return count if count.is_a?(Symbol)

          @taken = count
        end
        @channel.flush(io) || @taken.tap { @taken = nil }
      end

      # OpenSSL's name for a suite, from its standard one.
      def suite_name(name)
        return name.sub("TLS13_", "TLS_") if name.start_with?("TLS13_")

        name.delete_prefix("TLS_").sub("_WITH", "").sub("AES_", "AES").sub("POLY1305_SHA256", "POLY1305").tr("_", "-")
      end
    end
  end
end
