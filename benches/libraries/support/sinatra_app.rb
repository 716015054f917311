$LOAD_PATH.concat Dir.glob(
  ["usr/lib/ruby/vendor_ruby", "usr/share/rubygems-integration/all/gems/{webrick,sinatra,rack,mustermann,tilt}-*/lib"]
    .map { File.join(ENV.fetch("DEBIAN_ROOT", "/"), it) }
)
require "json"
require "sinatra/base"
require "webrick"

class App < Sinatra::Base
  get "/squares/:number" do
    content_type :json
    JSON.generate(square: Integer(params[:number])**2)
  end
end

server = WEBrick::HTTPServer.new(
  BindAddress: "127.0.0.1", Port: 0, AccessLog: [], Logger: WEBrick::Log.new($stderr, WEBrick::Log::ERROR),
  AcceptCallback: -> { it.setsockopt(:TCP, :NODELAY, true) }
)
server.mount("/", Rack::Handler::WEBrick, App)
puts server.config[:Port]
$stdout.flush
server.start
