module Net
  # What the errors of `HTTPResponse#value` share.
  module HTTPExceptions
    # The response that was not a success.
    attr_reader :response
    alias data response

    def initialize(message, response)
      super(message)
      @response = response
    end
  end

  # Raised for a 1xx or an unknown status.
  class HTTPError < ProtocolError
    include HTTPExceptions
  end

  # Raised for a 3xx status.
  class HTTPRetriableError < ProtoRetriableError
    include HTTPExceptions
  end

  # Raised for a 4xx status.
  class HTTPClientException < ProtoServerError
    include HTTPExceptions
  end

  # Raised for a 5xx status.
  class HTTPFatalError < ProtoFatalError
    include HTTPExceptions
  end

  HTTPServerException = HTTPClientException
  deprecate_constant :HTTPServerException
end
