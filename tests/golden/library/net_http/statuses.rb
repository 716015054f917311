require_relative "fixtures/server"

response = Net::HTTP.get_response(serve { reply("gone", "404 Not Found", "Content-Type": "text/plain; charset=utf-8") })
p response
p response.is_a?(Net::HTTPClientError)
p [response.code, response.content_type, response.type_params, response["content-length"]]
p outcome { response.value }
p Net::HTTP.get(serve { "HTTP/1.1 204 No Content\r\n\r\n" })
p outcome { Net::HTTP.get(serve { "SSH-2.0\r\n" }) }
