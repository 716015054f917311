require "uri"

env = {"http_proxy" => "http://127.0.0.1:3128", "no_proxy" => "192.0.2.7:81"}
p URI("http://192.0.2.1/").find_proxy(env)
p URI("https://192.0.2.1/").find_proxy(env)
p URI("http://127.0.0.1/").find_proxy(env)
p URI("http://192.0.2.1/").find_proxy("HTTP_PROXY" => "http://127.0.0.1:3128", "REQUEST_METHOD" => "GET")
p URI::Generic.use_proxy?("www.example.org", nil, 80, "example.org")
p URI::Generic.use_proxy?("example.org", nil, 80, ".example.org, example.org:81")
