require "csv"
require "uri"

p Marshal.dump(CSV::Row.new(%w[a b], [1, 2]))
p Marshal.dump(CSV::Table.new([CSV::Row.new([:a], [1])]))
p Marshal.dump(Gem::Version.new("1.2.a"))
p Marshal.dump(Gem::Requirement.new("~> 1.2"))
%w[https://u:p@example.org:8/a?q=1#f a/b ftp://example.org/a;type=i ldap://example.org/o=a?cn?sub mailto:a@example.org?subject=x].each do |text|
  uri = Marshal.load(Marshal.dump(URI(text)))
  p uri.instance_variables.map { [it, uri.instance_variable_get(it)] }
end
