require "socket.so"

# Raised for a name or an address that cannot be used.
class SocketError < StandardError; end

# A socket of any family, with the system's own calls. TCPSocket, UDPSocket and UNIXSocket are simpler to use.
class Socket < BasicSocket
  # The numbers of families, types, options and flags. Socket has them too.
  module Constants
    BasicSocket::System.numbers.each { |name, number| [self, Socket].each { it.const_set(name, number) } }
  end

  # Raised when a name cannot be looked up.
  class ResolutionError < SocketError
    # One of the `EAI_` constants.
    attr_reader :error_code
  end

  System = BasicSocket::System
  private_constant :System

  autoload :AncillaryData, "socket/ancillary_data"
  autoload :Option, "socket/option"
end

class IO
  # What `connect_nonblock` raises while the connection is being made.
  class EINPROGRESSWaitWritable < Errno::EINPROGRESS
    include WaitWritable
  end

  class EINPROGRESSWaitReadable < Errno::EINPROGRESS
    include WaitReadable
  end
end

require "rbsub/socket/system"
require "socket/addrinfo"
require "socket/basic_socket"
require "socket/socket"
require "socket/names"
require "socket/servers"
require "socket/internet"
require "socket/unix"

BasicSocket.private_constant :System
