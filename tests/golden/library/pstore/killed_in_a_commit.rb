require "pstore"
require "tmpdir"

Dir.mktmpdir do |folder|
  store = PStore.new("#{folder}/data")
  store.ultra_safe = true
  store.transaction { store[:text] = "old" }
  child = fork do
    File.prepend(Module.new do
      def write(bytes)
        super(bytes.byteslice(0, bytes.bytesize / 2))
        flush
        Process.kill(:KILL, Process.pid)
      end
    end)
    store.transaction { store[:text] = "new" * 1000 }
  end
  p Process.wait2(child).last.termsig
  p store.transaction(true) { store[:text] }
  store.transaction { store[:text] = "newer" }
  p store.transaction(true) { store[:text] }
end
