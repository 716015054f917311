# Command lines and terminals.

job "rake" do
  require "rake"
  File.write("a.in", "text")
  File.write("Rakefile", "rule('.out' => '.in') { cp it.source, it.name, verbose: false }\ndesc 'Says'\ntask(:say, [:who] => 'a.out') { |_, args| puts args.who, File.read('a.out') }")
  Rake.application.run(["say[you]"])
end

job "thor" do
  require "thor"
  class Tool < Thor
    include Thor::Actions
    def self.source_root = Dir.pwd
    desc "make NAME", "Makes a file"
    option :loud, type: :boolean, aliases: "-l"
    def make(name) = template("page.tt", "out/#{@name = name}.txt") && print_table([[File.read("out/#{name}.txt"), options[:loud]]])
  end
  File.write("page.tt", "Hello <%= @name %>")
  [%w[make ada -l], %w[help make]].each { Tool.start(it) }
end

job "slop" do
  require "slop"
  options = Slop.parse(%w[-v --port 80 --tags a,b rest]) { [it.bool("-v"), it.integer("--port", "the port"), it.array("--tags")] }
  puts options.to_hash, options.arguments, options.to_s.lines.drop(1)
end

job "commander" do
  require "commander"
  runner = Commander::Runner.new(%w[greet --name Ada])
  %i[name version description].each { runner.program(it, "tool") }
  runner.command(:greet) { it.option("--name NAME") && it.action { |_, options| puts "Hi #{options.name}" } }
  runner.run!
end

job "highline" do
  require "highline"
  require "stringio"
  terminal = HighLine.new(StringIO.new("x\n7\n2\n"), $stdout)
  p terminal.ask("Age? ", Integer), terminal.choose(:red, :green)
end

job "rainbow" do
  require "rainbow"
  Rainbow.enabled = true
  p Rainbow("a").red.bright.to_s, Rainbow("b").bg("#336699").to_s
end

job "colorize" do
  require "colorize"
  p "a".red.on_blue.underline, "b".green.uncolorize
end

job "pastel" do
  require "pastel"
  p Pastel.new(enabled: true).then { [it.red.bold("a", it.green("b")), it.undecorate("\e[31ma\e[0m")] }
end

job "terminal-table" do
  require "terminal-table"
  puts Terminal::Table.new(title: "T", headings: %w[a b], rows: [["日本語", 1], ["x\ny", {value: 22, alignment: :right}]])
end

job "ruby-progressbar" do
  require "ruby-progressbar"
  bar = ProgressBar.create(total: 4, length: 30, format: "%c/%C %B %p%%")
  4.times { bar.increment }
end

job "dotenv" do
  require "dotenv"
  File.write(".env", "A=1\nexport B=\"x\\n${A}\" # note\nC='$A'\n")
  p Dotenv.load, ENV["B"]
end

job "awesome_print" do
  require "awesome_print"
  puts({a: [1, 2.5, nil], "b" => Struct.new(:c).new(:d)}.ai(plain: true).gsub(/0x\h+/, ""))
end

job "method_source" do
  require "method_source"
  puts method(:with_server).source, method(:with_server).comment
end

job "clamp" do
  require "clamp"
  command = Class.new(Clamp::Command) do
    option(["-n", "--times"], "N", "how often", default: 1) { Integer(it) }
    parameter "WORDS ...", "what to say"
    def execute = puts(words_list.join(" ") * times)
  end
  [%w[-n 2 a b], %w[--help]].each { command.run("say", it) }
end

job "optimist" do
  require "optimist"
  p Optimist.options(%w[-n 3 --day 2020-01-02]) { opt(:number, "n", type: :int) && opt(:day, "d", type: :date) }.transform_values(&:to_s)
end

job "mixlib-shellout" do
  require "mixlib/shellout"
  p Mixlib::ShellOut.new("tr a b; echo $X >&2; exit 3", input: "abc", env: {"X" => "y"}).run_command.then { [it.stdout, it.stderr, it.exitstatus] }
end

job "childprocess" do
  require "childprocess"
  p ChildProcess.build("sh", "-c", "exit 4").start.wait
end

job "logging" do
  require "logging"
  logger = Logging.logger["a::b"].tap { it.add_appenders(Logging.appenders.stdout(layout: Logging.layouts.pattern(pattern: "%-5l %c: %m\n"))) }
  logger.level = :info
  logger.debug("no") || logger.warn([1, 2])
end
