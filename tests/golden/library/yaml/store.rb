require "tmpdir"
require "yaml/store"

Dir.mktmpdir do |folder|
  store = YAML::Store.new("#{folder}/data.yml")
  store.transaction { store["names"] = %w[Ann Bo] }
  store.transaction { store["names"] << "Cy" }
  puts File.read(store.path)
  p store.transaction(true) { store["names"] }
end
