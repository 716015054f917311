require "fileutils"
require "rbconfig"
require "tmpdir"

def install(home, name, version, needs = {})
  FileUtils.mkdir_p(["#{home}/gems/#{name}-#{version}/src", "#{home}/specifications"])
  File.write("#{home}/gems/#{name}-#{version}/src/#{name}.rb", "#{needs.keys.map { "require '#{it}'\n" }.join}puts '#{name} #{version}'")
  File.write("#{home}/gems/#{name}-#{version}/src/run", "require '#{name}'")
  File.write("#{home}/specifications/#{name}-#{version}.gemspec", <<~SPEC)
    # -*- encoding: utf-8 -*-
    # stub: #{name} #{version} ruby src

    Gem::Specification.new('#{name}', '#{version}') do |spec|
      spec.require_paths = ['src']
      spec.bindir = 'src'
      spec.executables = ['run']
      #{needs.map { |other, requirement| "spec.add_runtime_dependency('#{other}', ['#{requirement}'])" }.join("\n")}
    end
  SPEC
end

Dir.mktmpdir do |home|
  %w[1.0 1.5 2.0].each { install(home, "http-2", it) }
  install(home, "client", "1.0", "http-2" => "~> 1.0", "json" => ">= 2")
  ['require "client"', 'require "http-2"', 'gem "http-2", "1.0"; require "client"', 'gem "http-2", "2.0"; gem "client"',
   'gem "client", "9"', 'Gem.activate_and_load_bin_path("client", "run", ">= 0.a")'].each do |program|
    print IO.popen([{"GEM_HOME" => home}, RbConfig.ruby, "-e", "begin; #{program}; rescue LoadError; p $!.class; end"], &:read)
  end
end
