require "pstore"
require "tmpdir"

Dir.mktmpdir do |folder|
  store = PStore.new("#{folder}/data")
  p store.transaction(true) { store.keys }
  p store.transaction { store[:a] = [1] }
  p(store.transaction { store[:b] = 2; store.abort })
  p(store.transaction { store[:c] = 3; store.commit; store[:d] = 4 })
  p((store.transaction { store[:e] = 5; raise "stop" } rescue $!))
  p store.transaction(true) { store.keys }
  p((store[:a] rescue $!))
  p((store.transaction(true) { store[:a] = 1 } rescue $!))
  p((store.transaction { store.fetch(:z) } rescue $!))
  p((store.transaction { store.transaction {} } rescue $!))
  p Marshal.load(File.binread(store.path))
end
