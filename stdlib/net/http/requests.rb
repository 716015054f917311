module Net
  # A request whose class gives its method, in the constants METHOD, REQUEST_HAS_BODY and RESPONSE_HAS_BODY.
  class HTTPRequest < HTTPGenericRequest
    # The target is a path or a URI.
    def initialize(target, headers = nil)
      super(self.class::METHOD, self.class::REQUEST_HAS_BODY, self.class::RESPONSE_HAS_BODY, target, headers)
    end
  end

  class HTTP
    # A request that asks for a resource.
    class Get < HTTPRequest
      METHOD = "GET"
      REQUEST_HAS_BODY = false
      RESPONSE_HAS_BODY = true
    end

    # A request that asks for a resource's header alone.
    class Head < HTTPRequest
      METHOD = "HEAD"
      REQUEST_HAS_BODY = false
      RESPONSE_HAS_BODY = false
    end

    # A request that submits a body.
    class Post < HTTPRequest
      METHOD = "POST"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end

    # A request that stores a body.
    class Put < HTTPRequest
      METHOD = "PUT"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end

    # A request that changes part of a resource.
    class Patch < HTTPRequest
      METHOD = "PATCH"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end

    # A request that removes a resource.
    class Delete < HTTPRequest
      METHOD = "DELETE"
      REQUEST_HAS_BODY = false
      RESPONSE_HAS_BODY = true
    end

    # A request that asks what a resource allows.
    class Options < HTTPRequest
      METHOD = "OPTIONS"
      REQUEST_HAS_BODY = false
      RESPONSE_HAS_BODY = true
    end

    # A request that asks for itself back.
    class Trace < HTTPRequest
      METHOD = "TRACE"
      REQUEST_HAS_BODY = false
      RESPONSE_HAS_BODY = true
    end

    # A request that reads WebDAV properties.
    class Propfind < HTTPRequest
      METHOD = "PROPFIND"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end

    # A request that changes WebDAV properties.
    class Proppatch < HTTPRequest
      METHOD = "PROPPATCH"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end

    # A request that makes a WebDAV collection.
    class Mkcol < HTTPRequest
      METHOD = "MKCOL"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end

    # A request that copies a WebDAV resource.
    class Copy < HTTPRequest
      METHOD = "COPY"
      REQUEST_HAS_BODY = false
      RESPONSE_HAS_BODY = true
    end

    # A request that moves a WebDAV resource.
    class Move < HTTPRequest
      METHOD = "MOVE"
      REQUEST_HAS_BODY = false
      RESPONSE_HAS_BODY = true
    end

    # A request that locks a WebDAV resource.
    class Lock < HTTPRequest
      METHOD = "LOCK"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end

    # A request that unlocks a WebDAV resource.
    class Unlock < HTTPRequest
      METHOD = "UNLOCK"
      REQUEST_HAS_BODY = true
      RESPONSE_HAS_BODY = true
    end
  end
end
