require "open3"
require "rbconfig"
[[], %w[-n /sum/]].each do |flags|
  output, status = Open3.capture2(RbConfig.ruby, "fixtures/sample.rb", "--seed", "1", *flags)
  puts output.lines.grep(/runs,|Expected|Actual|RuntimeError/).sort, status.exitstatus
end
