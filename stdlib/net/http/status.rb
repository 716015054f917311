require "net/http"

module Net
  class HTTP
    # The usual words for each status.
    STATUS_CODES = HTTPResponse::CODE_TO_OBJ.to_h do |code, kind|
      [code.to_i, kind.name.delete_prefix("Net::HTTP").gsub(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/, " ")]
    end.merge(
      101 => "Switching Protocols", 203 => "Non-Authoritative Information", 207 => "Multi-Status", 413 => "Content Too Large",
      422 => "Unprocessable Content", 425 => "Too Early", 505 => "HTTP Version Not Supported"
    ).sort.to_h
  end
end
