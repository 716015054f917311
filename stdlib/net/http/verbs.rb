module Net
  class HTTP
    # Sends a GET request and returns the response. A block gets the body in pieces.
    def get(path, headers = nil, destination = nil, &) = streamed(Get.new(path, headers), nil, destination, &)

    # Sends a POST request and returns the response. A block gets the body in pieces.
    def post(path, data, headers = nil, destination = nil, &) = streamed(Post.new(path, headers), data, destination, &)

    # Sends a PATCH request and returns the response. A block gets the body in pieces.
    def patch(path, data, headers = nil, destination = nil, &) = streamed(Patch.new(path, headers), data, destination, &)

    # Sends a PUT request and returns the response.
    def put(path, data, headers = nil) = request(Put.new(path, headers), data)

    # Sends a HEAD request and returns the response.
    def head(path, headers = nil) = request(Head.new(path, headers))

    # Sends a DELETE request and returns the response.
    def delete(path, headers = { "Depth" => "Infinity" }) = request(Delete.new(path, headers))

    # Sends an OPTIONS request and returns the response.
    def options(path, headers = nil) = request(Options.new(path, headers))

    # Sends a TRACE request and returns the response.
    def trace(path, headers = nil) = request(Trace.new(path, headers))

    # Sends WebDAV's PROPFIND request.
    def propfind(path, body = nil, headers = { "Depth" => "0" }) = request(Propfind.new(path, headers), body)

    # Sends WebDAV's PROPPATCH request.
    def proppatch(path, body, headers = nil) = request(Proppatch.new(path, headers), body)

    # Sends WebDAV's LOCK request.
    def lock(path, body, headers = nil) = request(Lock.new(path, headers), body)

    # Sends WebDAV's UNLOCK request.
    def unlock(path, body, headers = nil) = request(Unlock.new(path, headers), body)

    # Sends WebDAV's MKCOL request.
    def mkcol(path, body = nil, headers = nil) = request(Mkcol.new(path, headers), body)

    # Sends WebDAV's COPY request.
    def copy(path, headers = nil) = request(Copy.new(path, headers))

    # Sends WebDAV's MOVE request.
    def move(path, headers = nil) = request(Move.new(path, headers))

    # Sends a GET request. A block gets the response before its body is read.
    def request_get(path, headers = nil, &) = request(Get.new(path, headers), &)
    alias get2 request_get

    # Sends a HEAD request. A block gets the response.
    def request_head(path, headers = nil, &) = request(Head.new(path, headers), &)
    alias head2 request_head

    # Sends a POST request. A block gets the response before its body is read.
    def request_post(path, data, headers = nil, &) = request(Post.new(path, headers), data, &)
    alias post2 request_post

    # Sends a PUT request. A block gets the response before its body is read.
    def request_put(path, data, headers = nil, &) = request(Put.new(path, headers), data, &)
    alias put2 request_put

    # Sends a request with any method, such as `"PURGE"`.
    def send_request(method, path, data = nil, headers = nil)
      request(HTTPGenericRequest.new(method, !data.nil?, method != "HEAD", path, headers), data)
    end

    private

    def streamed(request, data, destination, &block)
      return request(request, data) unless destination || block

      request(request, data) { it.read_body(destination, &block) }
    end
  end
end
