# rbsub's own: Ruby lets a line break through in the name of a header that is set later, and of an uploaded file.
require_relative "fixtures/server"

received = []
uri = serve do |request|
  received << request.line
  reply("")
end
send_request = ->(request) { Net::HTTP.start(uri.host, uri.port) { it.request(request) } }

["\r", "\n", "\r\n"].each do |line_break|
  text = "a#{line_break}Extra: b"
  p outcome { send_request.call(Net::HTTP::Get.new("/#{text}")) }
  p outcome { send_request.call(Net::HTTP::Get.new("/", "Name" => text)) }
  p outcome { send_request.call(Net::HTTP::Get.new("/").tap { it["Name"] = text }) }
  p outcome { send_request.call(Net::HTTP::Get.new("/").tap { it.add_field("Name", [text]) }) }
  p outcome { send_request.call(Net::HTTP::Get.new("/").tap { it[text] = "value" }) }
  p outcome { send_request.call(Net::HTTP::Get.new("/").tap { it.content_type = text }) }
  p outcome { send_request.call(Net::HTTP::Get.new("/").tap { it.set_content_type("a/b", "c" => text) }) }
  p outcome { send_request.call(Net::HTTP::Post.new("/").tap { it.set_form([["f", "", { filename: text }]], "multipart/form-data") }) }
  p outcome { send_request.call(Net::HTTPGenericRequest.new(text, false, true, "/")) }
end
p received
