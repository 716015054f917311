require "tmpdir"

Dir.mktmpdir do |folder|
  Dir.chdir(folder) do
    %w[lib lib/deep .git].each { |name| Dir.mkdir(name) }
    %w[a.rb b.txt .hidden.rb lib/c.rb lib/deep/d.rb .git/e.rb].each { |name| File.write(name, "") }
    p Dir["**/*.rb"], Dir["*.{txt,rb}"], Dir["**/"], Dir.glob("*", base: "lib")
    p Dir.glob("**/*.rb", File::FNM_DOTMATCH)
  end
end
