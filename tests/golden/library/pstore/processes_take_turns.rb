# The expected output is rbsub's own: Ruby can lose a count when a commit replaces the file that it waits for.
require "pstore"
require "tmpdir"

Dir.mktmpdir do |folder|
  store = PStore.new("#{folder}/data")
  3.times { fork { 10.times { store.transaction { store[:count] = store.fetch(:count, 0) + 1 } } } }
  Process.waitall
  p store.transaction(true) { store[:count] }
end
