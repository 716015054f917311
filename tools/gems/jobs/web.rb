# Web frameworks, HTTP clients and mail.

# Runs the block with the address of a server that describes each request.
def with_server
  require "webrick"
  require "json"
  server = WEBrick::HTTPServer.new(BindAddress: "127.0.0.1", Port: 0, Logger: WEBrick::Log.new(File::NULL), AccessLog: [])
  server.mount_proc("/old") { |_, response| response.set_redirect(WEBrick::HTTPStatus::Found, "/new") }
  server.mount_proc("/") do |request, response|
    response.status = 404 if request.path == "/missing"
    response["Content-Type"] = "application/json"
    response.body = JSON.generate(verb: request.request_method, path: request.path, query: request.query_string, body: request.body)
  end
  thread = Thread.new { server.start }
  yield "http://127.0.0.1:#{server.config[:Port]}"
ensure
  server&.shutdown
  thread&.join
end

job "webrick" do
  require "net/http"
  with_server { |url| p Net::HTTP.get(URI("#{url}/a?b=1")), Net::HTTP.post(URI(url), "x=1").body, Net::HTTP.get_response(URI("#{url}/old")).code }
end

job "faraday" do
  require "faraday"
  with_server do |url|
    client = Faraday.new(url:) { it.request(:url_encoded) && it.response(:raise_error) }
    p client.get("/a", q: "x y").body, client.post("/b", list: [1, 2]).body
    client.get("/missing")
  rescue Faraday::ResourceNotFound => error
    p error.response[:status]
  end
end

job "httparty" do
  require "httparty"
  with_server { |url| p HTTParty.get("#{url}/old").parsed_response, HTTParty.post(url, body: {a: {b: 1}})["body"] }
end

job "rest-client" do
  require "rest-client"
  with_server do |url|
    p RestClient.get(url, params: {a: 1}).body, RestClient.post(url, {b: "é"}).body
    p((RestClient.get("#{url}/missing") rescue $!.message))
  end
end

job "excon" do
  require "excon"
  with_server { |url| p Excon.get(url, query: {a: 1}).body, Excon.post(url, body: "text").status }
end

job "httpclient" do
  require "httpclient"
  with_server { |url| p HTTPClient.new.get_content("#{url}/old"), HTTPClient.new.post(url, "a" => "1").body }
end

job "webmock" do
  require "webmock"
  require "net/http"
  include WebMock::API
  WebMock.enable!
  stub_request(:post, "http://127.0.0.1:9/items").with(body: {"a" => "1"}).to_return(status: 201, body: "made")
  p Net::HTTP.post_form(URI("http://127.0.0.1:9/items"), "a" => "1").then { [it.code, it.body] }
  Net::HTTP.get(URI("http://127.0.0.1:9/other"))
rescue WebMock::NetConnectNotAllowedError => error
  puts error.message.lines.first[0, 80]
end

job "rack" do
  require "rack"
  app = Rack::Builder.app do
    use Rack::ETag
    use Rack::Deflater
    map("/hi") { run ->(env) { [200, {"Content-Type" => "text/plain"}, [Rack::Request.new(env).params.inspect]] } }
  end
  response = Rack::MockRequest.new(app).post("/hi?a[b][]=1", params: {"c" => "d e"})
  p response.status, response.body, response["ETag"], Rack::Utils.escape_html("<a&b>")
end

job "sinatra" do
  require "sinatra/base"
  app = Class.new(Sinatra::Base) do
    enable :sessions
    get("/hello/:name") { erb "Hi <%= params[:name] %> <%= session[:n] = 1 %>" }
    post("/stop") { halt 422, "no" }
    not_found { "lost" }
  end
  client = Rack::MockRequest.new(app)
  p [client.get("/hello/Ada"), client.post("/stop"), client.get("/x")].map { [it.status, it.body] }
end

job "rack-test" do
  require "rack/test"
  session = Rack::Test::Session.new(->(env) { [200, {"Set-Cookie" => "a=1"}, [Rack::Request.new(env).then { [it.cookies, it.params.keys].inspect }]] })
  File.write("up.txt", "data")
  session.get("/")
  p session.post("/", "file" => Rack::Test::UploadedFile.new("up.txt")).body
end

job "grape" do
  require "logger"
  require "grape"
  api = Class.new(Grape::API) do
    format :json
    params { requires :count, type: Integer }
    get(":name") { {params[:name] => params[:count] * 2} }
  end
  p(%w[/a?count=2 /a?count=x].map { Rack::MockRequest.new(api).get(it).body })
end

job "mustermann" do
  require "mustermann"
  pattern = Mustermann.new("/:kind/*rest(.:format)?")
  p pattern.params("/a/b/c.json"), pattern.names, pattern === "/"
end

job "graphql" do
  require "ostruct"
  require "graphql"
  query = Class.new(GraphQL::Schema::Object) do
    graphql_name "Query"
    field(:double, [Integer], null: false) { argument :list, [Integer] }
    def double(list:) = list.map { it * 2 }
  end
  schema = Class.new(GraphQL::Schema) { query(query) }
  p schema.execute("{ double(list: [1, 2]) }").to_h, schema.execute("{ nope }").to_h
  puts schema.to_definition
end

job "addressable" do
  require "addressable/template"
  p Addressable::URI.parse("HTTP://bücher.example/a/../b?q=1 2").normalize.to_s
  p Addressable::Template.new("/{user}{?tags*}").expand(user: "a b", tags: %w[x y]).to_s
end

job "public_suffix" do
  require "public_suffix"
  rules = PublicSuffix::List.parse("uk\nco.uk\n*.test\n")
  p PublicSuffix.parse("a.example.co.uk", list: rules).to_a, PublicSuffix.valid?("x.test", list: rules)
end

job "jwt" do
  require "jwt"
  token = JWT.encode({"user" => 7}, "secret", "HS256")
  p token, JWT.decode(token, "secret"), (JWT.decode(token, "wrong") rescue $!.class)
end

job "mail" do
  require "mail"
  mail = Mail.new(from: "Zoë <zoe@example.test>", to: "b@example.test", subject: "Grüße", body: "Hello ✓")
  mail.attachments["a.txt"] = "attached"
  copy = Mail.new(mail.to_s)
  p copy.subject, copy[:from].display_names, copy.attachments.map(&:decoded), copy.parts.size
end

job "mime-types" do
  require "mime/types"
  p MIME::Types.type_for("a.png").map(&:to_s), MIME::Types["text/html"].first.extensions
end

job "warden" do
  require "rack"
  require "warden"
  Warden::Strategies.add(:word) { def authenticate! = params["word"] == "open" ? success!("ada") : fail! }
  app = Warden::Manager.new(->(env) { [200, {}, [env["warden"].authenticate!(:word)]] }, failure_app: ->(_) { [401, {}, []] })
  p(%w[/?word=open /].map { Rack::MockRequest.new(app).get(it, "rack.session" => {}).status })
end

job "oauth2" do
  require "oauth2"
  puts OAuth2::Client.new("id", "secret", site: "http://127.0.0.1:9").auth_code.authorize_url(redirect_uri: "http://127.0.0.1/b c", state: "s")
end

job "net-http-persistent" do
  require "net/http/persistent"
  with_server { |url| Net::HTTP::Persistent.new.then { |http| p(%w[a b].map { http.request(URI("#{url}/#{it}")).body }) && http.shutdown } }
end

job "aws-sigv4" do
  require "aws-sigv4"
  signer = Aws::Sigv4::Signer.new(service: "s3", region: "here", access_key_id: "id", secret_access_key: "key")
  puts signer.presign_url(http_method: "GET", url: "http://127.0.0.1/a%20b", time: Time.utc(2020))
end

job "rotp" do
  require "rotp"
  p ROTP::TOTP.new("JBSWY3DPEHPK3PXP", issuer: "x").then { [it.at(1_600_000_000), it.provisioning_uri("a b")] }
end
