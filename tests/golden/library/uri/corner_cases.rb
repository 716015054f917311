require "uri"
require "uri/common"

puts URI("file://localhost/etc/hosts"), URI("http://a/b/..") + "./c"
puts URI("mailto:a@b#top").route_from("mailto:a@b"), URI::MailTo.build([nil, [%w[to a@b]]])
p((URI("http://a/?q=%XX") rescue $!.message))
p((URI("http://me@a/").public_send(:password=, "se@cret") rescue $!.message))
