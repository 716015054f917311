require "rbconfig.so"

# Facts about this interpreter and the machine that it was built for.
module RbConfig
  cpu, _, os = RUBY_PLATFORM.partition("-")
  major, minor, teeny = RUBY_VERSION.split(".")
  bindir, name = File.split(ruby)
  prefix = File.dirname(bindir)

  # The directory that the interpreter is installed under.
  TOPDIR = prefix

  # The facts, by name.
  #
  #   RbConfig::CONFIG["MAJOR"]  # => "4"
  CONFIG = {
    "MAJOR" => major, "MINOR" => minor, "TEENY" => teeny, "PATCHLEVEL" => RUBY_PATCHLEVEL.to_s,
    "RUBY_PROGRAM_VERSION" => RUBY_VERSION, "RUBY_API_VERSION" => "#{major}.#{minor}",
    "ruby_version" => "#{major}.#{minor}.0",
    "ruby_install_name" => name, "RUBY_INSTALL_NAME" => name, "RUBY_BASE_NAME" => name, "RUBY_SO_NAME" => name,
    "prefix" => prefix, "exec_prefix" => prefix, "bindir" => bindir, "sysconfdir" => "/etc",
    "libdir" => "#{prefix}/lib", "datadir" => "#{prefix}/share", "mandir" => "#{prefix}/share/man",
    "rubylibdir" => "#{prefix}/lib/#{name}", "archdir" => "#{prefix}/lib/#{name}/#{RUBY_PLATFORM}",
    "rubylibprefix" => "#{prefix}/lib/#{name}", "vendorlibdir" => "#{prefix}/lib/#{name}/vendor",
    "sitelibdir" => "#{prefix}/lib/#{name}/site", "sitearchdir" => "#{prefix}/lib/#{name}/site/#{RUBY_PLATFORM}",
    "arch" => RUBY_PLATFORM, "host" => RUBY_PLATFORM, "host_cpu" => cpu, "host_os" => os,
    "target" => RUBY_PLATFORM, "target_cpu" => cpu, "target_os" => os,
    "EXEEXT" => "", "DLEXT" => "so", "SOEXT" => "so", "PATH_SEPARATOR" => File::PATH_SEPARATOR,
    "ENABLE_SHARED" => "no", "CROSS_COMPILING" => "no"
  }
end

# The platform that this interpreter builds for, which is always its own.
CROSS_COMPILING = nil unless defined?(CROSS_COMPILING)
